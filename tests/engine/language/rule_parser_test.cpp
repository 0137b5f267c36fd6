#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

std::string problemsOfRules(const std::string& rules) {
    return problemsOf({{"m.ma", cellModel("", rules)}});
}

}  // namespace

TEST_CASE("operators group as in CD++") {
    CHECK(valueOf("2 + 3 * 4") == "14");
    CHECK(valueOf("10 - 3 - 2") == "5");
    CHECK(valueOf("24 / 4 / 2") == "3");
    CHECK(truthOf("not 1 = 2 and 1 = 1") == "T");
    CHECK(truthOf("t or t and 1 = 0") == "F");
}

TEST_CASE("what CD++ refuses although its intent is plain is accepted") {
    CHECK(valueOf("(0,0)-1") == "12344");
    CHECK(valueOf("3-(0,0)") == "-12342");
    CHECK(valueOf("-(1 + 2) * -1e2") == "300");
    CHECK(truthOf("truecount=0") == "T");
    CHECK(truthOf("odd((0,0))") == "T");
    CHECK(truthOf("f") == "F");
    CHECK(run("", "rule : (0,0) 1 { f }\nrule:-2 5{T}").outputs == "5 (0,0) -2");
}

TEST_CASE("the parser goes on after an error, and reports each broken rule once") {
    CHECK(problemsOfRules("rule : 1 100 { (0,0) = }\n"
                          "rule : 2 100 { t }\n"
                          "rule : { (0,0) + 1 100 { t }\n"
                          "rule : 3 100 { (0,0) = 1\n"
                          "rule : 4 100 { trucount = 1 }\n") ==
          "m.ma:7:24: error: expected a value, but found '}'\n"
          "m.ma:9:20: error: expected an operator or '}', but found '100'\n"
          "m.ma:10:24: error: the rule ends here; expected '}' after the condition\n"
          "m.ma:11:16: error: unknown name 'trucount'; did you mean 'trueCount'?\n");
}

TEST_CASE("a syntax error says what is wrong") {
    const auto [rule, message] = GENERATE(table<std::string, std::string>({
        {"1 1 { (0,0) }", "expected a condition, but this is a value"},
        {"{ 1 < 2 } 1 { t }", "expected a value, but this is a condition"},
        {"1 1 { 0 < (0,0) < 2 }", "comparisons cannot be chained"},
        {"{ max(1) } 1 { t }", "max takes an array, but this is one number"},
        {"1 { t }", "only two are here"},
        {"{ $a := 1; } 1 { t }", "variables are assigned in braces of their own"},
        {"{ (0,0.5) } 1 { t }", "a whole number in the neighbour's offset"},
        {"1e999 1 { t }", "beyond the range of numbers"},
        {"{ " + std::string(5000, '(') + " } 1 { t }", "at most 1000 levels"},
    }));
    CHECK_THAT(problemsOfRules("rule : " + rule), has("m.ma:7:") && has(": error: ") && has(message));
}

TEST_CASE("a sum of a hundred thousand terms is no deeper than a short one") {
    std::string sum = "0";
    for (int term = 0; term < 100'000; ++term) {
        sum += " + 1";
    }
    CHECK(valueOf(sum) == "100000");
}

TEST_CASE("a stray word ends the rule list, with a warning") {
    const std::string rules = "rule : 1 10 { (0,0) = 0 }\noops\nrule : 2 10 { t }";
    CHECK(problemsOfRules(rules) ==
          "m.ma:8:1: warning: stray 'oops' ends the rule list, as in CD++: 1 rule is never used\n");
    CHECK(run("", rules).outputs == "10 (0,0) 1");
}

TEST_CASE("'or' before 'and' without brackets gets a warning") {
    CHECK_THAT(problemsOfRules("rule : 1 1 { t or t and t }"),
               has("7:21: warning: 'a or b and c' means '(a or b) and c'"));
    CHECK(problemsOfRules("rule : 1 1 { (t or t) and t or t }").empty());
}

TEST_CASE("line ends, letter case and repeated sections mean nothing") {
    const std::string model =
        "[TOP] Components:C [C] TYPE : Cell Width : 2 Height : 1 initialValue : 1 initialValue : 5\n"
        "localTransition : R [r] rule : 2 % why\n100\n{ (0,1) = ? }\n[c] neighbors : x(0,1) (0, 0) [R] "
        "rule:{(0,0)}100{T}";
    CHECK(run(Files{{"m.ma", model}}, 500).finalValues == "1 2");
}

TEST_CASE("the excerpt of a long line is cut around the error") {
    const auto diagnostics =
        load({{"m.ma", cellModel("", "rule : {" + std::string(500, ' ') + "ñ" + std::string(500, ' ') + "} 1 { t }")}})
            .diagnostics;
    REQUIRE(diagnostics.size() == 1);
    const language::Location& at = diagnostics[0].location;
    CHECK(at.column == 509);
    CHECK(at.excerpt.size() < 160);
    CHECK(at.excerpt.substr(at.excerptColumn - 1).starts_with("ñ"));
}

}  // namespace tessera::test
