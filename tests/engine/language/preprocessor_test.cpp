#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

Files withMacros(const std::string& macros, const std::string& rules) {
    return {{"m.ma", "#include(a.inc)\n" + cellModel("", rules)}, {"a.inc", macros}};
}

}  // namespace

TEST_CASE("macros ignore case, nest and may hold comments") {
    const std::string macros =
        "ignored\n#BeginMacro(Two)\n2 % two\n#EndMacro\n#beginmacro (six)\n3 * #Macro(TWO)\n#endmacro\n";
    CHECK(run(withMacros(macros, "rule : { #macro(Six) + #MACRO (two) } 1 { t }"), 5).finalValues == "8");
}

TEST_CASE("the first definition of a macro wins, and the model's own come last") {
    Files files = withMacros("#BeginMacro(a)\n1\n#EndMacro\n#BeginMacro(a)\n2\n#EndMacro\n",
                             "rule : { #macro(a) + #macro(b) } 1 { t }");
    files["m.ma"] += "#BeginMacro(a)\n3\n#EndMacro\n#BeginMacro(b)\n10\n#EndMacro\n";
    CHECK(run(files, 5).finalValues == "11");
}

TEST_CASE("an error in a macro names the included file and the place of use") {
    const auto diagnostics =
        load(withMacros("#BeginMacro(a)\n1 + sqr(4)\n#EndMacro\n", "rule : { #macro(a) } 1 { t }")).diagnostics;
    REQUIRE(diagnostics.size() == 1);
    CHECK(language::formatDiagnostic(diagnostics[0]) ==
          "/in-memory/a.inc:2:5: error: unknown name 'sqr'; did you mean 'sqrt'?\n"
          "    1 + sqr(4)\n"
          "        ^~~\n"
          "/in-memory/m.ma:8:10: note: in the macro used here\n"
          "    rule : { #macro(a) } 1 { t }\n"
          "             ^~~~~~~~~\n");
}

TEST_CASE("text after a macro keeps its own column") {
    CHECK_THAT(problemsOf(withMacros("#BeginMacro(a)\n1\n#EndMacro\n", "rule : { #macro(a) + oops } 1 { t }")),
               has("m.ma:8:22: error"));
}

TEST_CASE("an unknown or circular macro is reported once") {
    CHECK(problemsOf(withMacros("#BeginMacro(step)\n1\n#EndMacro\n", "rule : { #macro(stpe) } 1 { t }")) ==
          "m.ma:8:10: error: unknown macro 'stpe'; did you mean 'step'?\n");
    CHECK(problemsOf(withMacros("#BeginMacro(a)\n#macro(a)\n#EndMacro\n", "rule : { #macro(a) } 1 { t }")) ==
          "a.inc:2:1: error: macro 'a' uses itself\n");
}

TEST_CASE("a missing include is an error only when a macro is wanted") {
    CHECK_THAT(problemsOf({{"m.ma", "#include(no.inc)\n" + cellModel("", "rule : 1 1 { t }")}}),
               has("1:10: warning: cannot read 'no.inc'"));
    CHECK_THAT(problemsOf({{"m.ma", "#include(no.inc)\n" + cellModel("", "rule : #macro(a) 1 { t }")}}),
               has("1:10: error: cannot read 'no.inc'"));
}

TEST_CASE("macros that double at every level are refused") {
    std::string macros = "#BeginMacro(m0)\n#EndMacro\n";
    for (int level = 1; level < 60; ++level) {
        macros += fmt::format("#BeginMacro(m{0})\n#macro(m{1}) #macro(m{1})\n#EndMacro\n", level, level - 1);
    }
    CHECK_THAT(problemsOf(withMacros(macros, "rule : #macro(m59) 1 1 { t }")), has("macros expand too far"));
}

}  // namespace tessera::test
