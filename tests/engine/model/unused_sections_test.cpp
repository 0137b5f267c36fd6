#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

std::string problemsWith(const std::string& sections) {
    return problemsOf({{"m.ma", cellModel("states : off on", "rule : 1 1 { t }\n" + sections)}});
}

}  // namespace

TEST_CASE("a section that nothing uses gets a warning, and so do its mistakes", "[unused]") {
    CHECK(problemsWith("[spare]\nrule : on 1 { t }") ==
          "m.ma:8:1: warning: nothing uses [spare]; cells follow its rules once localTransition or a zone names it\n");
    CHECK_THAT(problemsWith("[spare]\nrule : { max(self,"),
               has("warning: in the unused [spare]: the rule ends here") && !has("error"));
    CHECK_THAT(problemsWith("[spare]\nrule : { ~heat } 1 { t }"),
               has("9:10: warning: in the unused [spare]: 'heat' is not among the neighborPorts of [c]"));
}

TEST_CASE("an unused cell model is checked with its rules, which get no warning of their own", "[unused]") {
    const std::string problems =
        problemsWith("[other]\ntype : cell dim : (2,2) localTransition : its\n[its]\nrule : { nothing } 1 { t }");
    CHECK_THAT(problems, has("nothing uses [other]; to run it, list it") && !has("nothing uses [its]") &&
                             has("11:10: warning: in the unused [other]: unknown name 'nothing'"));
}

TEST_CASE("checking an unused model leaves the used one as it is", "[unused]") {
    const auto model = loadValid(
        {{"m.ma", cellModel("", "rule : 1 1 { t }\n[other]\ntype : cell dim : (1,1) initialCellsValue : a.val")},
         {"a.val", "(0,0) = [1,2]"}});
    CHECK(model->tuples.size() == 0);
    CHECK(std::ranges::count(model->inputs, "a.val", &std::filesystem::path::filename) == 0);
}

TEST_CASE("many unused sections give few warnings, and those of included files none", "[unused]") {
    std::string many;
    for (int i = 0; i < 40; ++i) {
        many += fmt::format("[s{}]\nrule : 1 1 {{ t }}\n", i);
    }
    const std::string problems = problemsWith(many);
    CHECK(std::ranges::count(problems, '\n') == 6);
    CHECK_THAT(problems, has("nothing uses [s5], [s6],") && has("[s14] or 25 more"));
    CHECK(problemsOf({{"m.ma", "#include(a.inc)\n" + cellModel("", "rule : 1 1 { t }\n#macro(offer)")},
                      {"a.inc", "#BeginMacro(offer)\n[offered]\nrule : 1 1 { t }\n#EndMacro\n"}})
              .empty());
}

}  // namespace tessera::test
