#include "tests/support/catch.h"
#include "tests/support/graphs.h"

namespace tessera::test {

namespace {

const std::string standard = "arithmetic : standard ";
const std::string groups =
    standard + "neighborPorts : s[3] m[2,3] initialPortValue : s [1, 2, 4] m [[1, 2, 3], [4, 5, 6]] ";

std::string problemsOfRule(const std::string& rule, const std::string& keys = groups) {
    return problemsOf({{"m.ma", cellModel(keys, rule)}});
}

/// The values of `out` in a row of three cells with 3, 1 and 1, after they have each computed an expression once.
std::string rowAfter(const std::string& expression) {
    return run(standard + "dim : (1,3) neighbors : (0,-1) (0,1) initialRow : 0 3 1 1 attribute : id { cellPos(1) }",
               "rule : { " + expression + " } 10 { time = 0 } rule : { } 0 { t }")
        .finalValues;
}

}  // namespace

TEST_CASE("arrays are computed element by element, and summed, multiplied and indexed", "[arrays]") {
    const auto [expression, value] = GENERATE(table<std::string, std::string>({
        {"sum(~s)", "7"},
        {"(2 * ~s + 1)!2", "9"},
        {"~m!1!0", "4"},
        {"sum(~m!1)", "15"},
        {"sum(if(~s > 1, ~s, 10))", "16"},
        {"dot(~s, ~s)", "21"},
        {"dot(~m, ~s)!1", "38"},
        {"norm([3, 4])", "5"},
        {"size(~m) * 10 + size(~m!0)", "23"},
        {"min(~s) + max(~m) + mean(~m)", "10.5"},
        {"count(~s > 1)", "2"},
        {"argmax([1, 5, 5]) + 10 * argmin([2, 2, 1])", "21"},
        {"[k ^ 2 for k in 0..4]!3", "9"},
        {"sum(~s!k for k in 0..2 where k != 1)", "5"},
        {"sum(k for k in 1..0)", "0"},
        {"~s!(~s!1)", "4"},
        {"~s!(self / 0)", "?"},
        {"fold(x := 0; 10 * x + ~s!k for k in 0..2)", "124"},
    }));
    INFO(expression);
    CHECK(valueOf(expression, groups) == value);
}

TEST_CASE("powers, rounding and durations mean what they do elsewhere", "[arrays]") {
    const auto [expression, value] = GENERATE(table<std::string, std::string>({
        {"-2 ^ 2", "-4"},
        {"2 ^ 3 ^ 2", "512"},
        {"2 ^ -1", "0.5"},
        {"(-2) ^ 3", "-8"},
        {"pow(9, 0.5)", "3"},
        {"floor(-1.5) * 10 + ceil(-1.5)", "-21"},
        {"mod(-1, 3)", "2"},
        {"mod(1, -3)", "-2"},
        {"mod(1, 0)", "?"},
        {"1d / 2h", "12"},
        {"5min + 90s + 100ms", "390100"},
    }));
    INFO(expression);
    CHECK(valueOf(expression, standard) == value);
}

TEST_CASE("a duration stands in delays, parameters and initial values", "[arrays]") {
    const Files files{{"m.ma", "[parameters] wait : 2s 0 1min\n" +
                                   cellModel(standard + "initialValue : 1min", "rule : { self + 1s } wait { t }")}};
    CHECK(run(files, 4000).outputs == "2000 (0,0) 61000; 4000 (0,0) 62000");
}

TEST_CASE("the operators of C get an error with the word to use", "[arrays]") {
    const auto [wrong, right] = GENERATE(table<std::string, std::string>({{"==", "="}, {"&&", "and"}, {"||", "or"}}));
    const std::string operand = wrong == "==" ? "1" : "t";
    const model::LoadResult loaded =
        load({{"m.ma", cellModel(standard, fmt::format("rule : 1 1 {{ {0} {1} {0} }}", operand, wrong))}});
    REQUIRE_FALSE(loaded.model);
    const auto& problems = loaded.diagnostics;
    REQUIRE(problems.size() == 1);
    CHECK(problems[0].fix.word == wrong);
    CHECK(problems[0].fix.text == right);
}

TEST_CASE("a wrong shape or index is an error at its place, which shows both shapes", "[arrays]") {
    const auto [rule, problem] = GENERATE(table<std::string, std::string>({
        {"rule : { sum(~s + ~m) } 1 { t }",
         "7:14: error: these arrays need the same shape, but one has [3] and another [2,3]"},
        {"rule : { ~s := [1, 2]; } 1 { t }", "has the shape [3], but this has [2]"},
        {"rule : { ~s } 1 { t }", "is one number, but this is an array of the shape [3]; take an element"},
        {"rule : 1 1 { ~s > 0 }", "is true or false, but this is an array of the shape [3]; any(...) or all(...)"},
        {"rule : { ~s!3 } 1 { t }", "this array has elements 0 to 2, and no element 3"},
        {"rule : { ~s!0.5 } 1 { t }", "error"},
        {"rule : { dot(~s, ~m) } 1 { t }", "they have [3] and [2,3]"},
        {"rule : { sum(k for k in 0..self) } 1 { t }", "the bounds of a range are whole numbers that are known"},
        {"rule : { sum(self) } 1 { t }", "sum takes an array, but this is one number"},
        {"rule : { sum(~s!(k + 1) for k in 0..2) } 1 { t }", "no element 3"},
    }));
    INFO(rule);
    CHECK_THAT(problemsOfRule(rule), has("m.ma:7:") && has(problem));
    CHECK_THAT(problemsOfRule("rule : 1 1 { t }", standard + "neighborPorts : s[3] initialPortValue : s [1, 2]"),
               has("m.ma:5:") && has("[3]") && has("of 2 numbers"));
}

TEST_CASE("a branch that a constant condition rules out may have an index out of range", "[arrays]") {
    CHECK(valueOf("sum([if(k = 0, 0, ~s!(k - 1)) for k in 0..2])", groups) == "3");
}

TEST_CASE("an index that a cell computes is checked when the rule runs, in both engines", "[arrays]") {
    const auto engine = GENERATE(rules::Engine::Interpreter, rules::Engine::Native);
    const Outcome outcome = run(groups, "rule : { self + ~s!self } 10 { t }", 100, settingsWith(engine));
    CHECK(outcome.outputs == "10 (0,0) 1; 20 (0,0) 3");
    CHECK_THAT(outcome.problems, has("m.ma:7:") && has("at 00:00:00:020") && has("no element 3"));
}

TEST_CASE("shapes and ranges past the limits are refused", "[arrays]") {
    const std::string rule = "rule : 1 1 { t }";
    CHECK_THAT(problemsOfRule(rule, "neighborPorts : s[1000,1000]"), has("5:") && has("error") && has("10,000"));
    CHECK_THAT(problemsOfRule(rule, "neighborPorts : s[6000] stateVariables : v[6000]"), has("error") && has("10,000"));
    CHECK_THAT(problemsOfRule(rule, "neighborPorts : s[2,2,2,2,2]"), has("error") && has("4"));
    CHECK_THAT(problemsOfRule(rule, "neighborPorts : s[0]"), has("error"));
    CHECK_THAT(problemsOfRule("rule : { sum(k for k in 0..1e9) } 1 { t }"), has("at most 100,000 numbers"));
    CHECK_THAT(problemsOfRule("rule : { sum(sum(self * j * k for j in 0..9999) for k in 0..9999) } 1 { t }"),
               has("error") && has("million"));
}

TEST_CASE("the right-hand sides of a block see the old values if it says together", "[arrays]") {
    const std::string keys = standard + "stateVariables : a b stateValues : 1 2";
    const std::string swap = " { $a := $b; $b := $a; } 10 { time = 0 } rule : { } 0 { t }";
    CHECK(run(keys, "rule : { 10 * $a + $b }" + swap).finalValues == "22");
    CHECK(run(keys, "rule : { 10 * $a + $b } together" + swap).finalValues == "21");
    CHECK(
        run(keys, "rule : together { $a := 5; ~out := $a + self; } 10 { time < 20 } rule : { } 0 { t }").finalValues ==
        "6");
}

TEST_CASE("an assignment sets one element, or all from one number", "[arrays]") {
    CHECK(run(groups, "rule : { ~s!1 := 9; } 10 { time = 0 } rule : { ~s := 4; } 10 { t }").outputs ==
          "10 (0,0)~s!1 9; 20 (0,0)~s!0 4; 20 (0,0)~s!1 4");
}

TEST_CASE("argmin and argmax give the first of equal neighbours, and over none what is read is undefined", "[arrays]") {
    CHECK(rowAfter("argmin(n for n)~id") == "1 2 1");
    CHECK(rowAfter("argmax(0 for n)~id") == "1 0 1");
    CHECK(rowAfter("offset(argmax(n for n))!0") == "1 -1 -1");
    CHECK(rowAfter("argmin(n for n where n > 2)~id") == "? 0 ?");
    CHECK(rowAfter("argmin(n for n with self)~id") == "1 1 2");
}

TEST_CASE("a sum can start with the cell itself, and a fold carries a value from neighbour to neighbour", "[arrays]") {
    CHECK(rowAfter("sum(n for n with self)") == "4 5 2");
    CHECK(rowAfter("fold(x := 9; 10 * x + n for n)") == "91 931 91");
}

TEST_CASE("a chosen neighbour lies where the lattice has it", "[arrays]") {
    const std::string lattice = GENERATE("square neighbors : moore", "hexagonal", "triangular neighbors : moore");
    // The ground falls to the east by one for each cell spacing, so the drop to any neighbour is its way east.
    const Outcome outcome =
        run(standard + "dim : (4,4) lattice : " + lattice + " initialValue : 9",
            "let : best { argmax(east(n) for n) }\n"
            "rule : { abs(offset(best)!0 - max(east(n) for n)) + round(1e6 * (norm(offset(best)) - distance(best))) } "
            "10 { t }");
    CHECK(outcome.finalValues == "0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0");
}

TEST_CASE("tables give their columns, their rows and all their numbers as arrays", "[arrays]") {
    const auto [expression, value] = GENERATE(table<std::string, std::string>(
        {{"sum(m.old)", "10"}, {"m(1)!0", "5"}, {"dot(m, [1, 10])!1", "75"}, {"size(m.young)", "2"}}));
    INFO(expression);
    CHECK(run({{"m.ma", cellModel(standard + "table : m m.csv", "rule : { " + expression + " } 1 { t }")},
               {"m.csv", "group,young,old\n0,2,3\n1,5,7\n"}},
              1)
              .finalValues == value);
}

TEST_CASE("a scenario's arrays are arrays, and its grid has offsets", "[arrays][graphs]") {
    Scratch scratch;
    const Files files{{"s.json", R"({"scenario": {"shape": [3, 1], "wrapped": false}, "cells": {
        "default": {"delay": "inertial", "state": {"out": 0, "age": [1, 2]}, "config": {"rate": [[1, 0], [10, 100]]},
                    "neighborhood": [{"type": "von_neumann", "vicinity": 1, "range": 1}]},
        "middle": {"state": {"age": [3, 4]}, "cell_map": [[1, 0]]}}})"}};
    const auto after = [&](const std::string& expression) {
        const std::string rules = "rule : { ~out := " + expression + "; } 1 { time = 0 } rule : { } 0 { t }";
        const Outcome outcome = run(onDisk(scratch, graphModel("cells : s.json", rules), files), 5);
        return outcome.finalValues + outcome.problems;
    };
    CHECK(after("dot(~rate, ~age)!1") == "210 430 210");
    CHECK(after("sum(sum(n~age for n with self))") == "10 13 10");
    CHECK(after("(1,0)~age!1") == "4 2 ?");
}

TEST_CASE("CD++'s tuples keep their meaning beside arrays", "[arrays]") {
    CHECK(valueOf("self!5") == "?");
    CHECK(valueOf("[1, 2]") == "[1, 2]");
    CHECK(run("initialValue : [1, 2]", "rule : { [(0,0)!1, (0,0)!0] } 10 { t }", 10).finalValues == "[2, 1]");
}

TEST_CASE("a table that is taken as an array warns of keys with fractions, and of a missing value", "[arrays]") {
    const auto problems = [](const std::string& table) {
        return problemsOf({{"m.ma", cellModel("arithmetic : standard table : m m.csv", "rule : { sum(m) } 1 { t }")},
                           {"m.csv", table}});
    };
    CHECK(problems("group,a,b\n0,0.5,2\n1,0.25,4\n").empty());
    CHECK_THAT(problems("a,group,b\n0.5,0,2\n0.25,1,4\n"), has("m.ma:7:") && has("'a', is taken as its keys"));
    CHECK_THAT(problems("group,a,b\n0,0.5,2\n1,0.25,\n"), has("m.b has no value for the key 1"));
}

}  // namespace tessera::test
