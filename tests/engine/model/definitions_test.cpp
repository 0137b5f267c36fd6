#include <fmt/format.h>

#include "engine/base/setting_values.h"
#include "engine/model/expressions/condition.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

/// What each cell of a space gives for an expression at time 0. `more` follows the rules.
std::string cellsGiving(const std::string& expression, const std::string& keys, const std::string& more = "") {
    const Files files{{"m.ma", cellModel("arithmetic : standard " + keys,
                                         "rule : { " + expression + " } 1 { time = 0 } rule : {} 0 { t }\n" + more)}};
    const std::string values = run(files, 1).finalValues;
    CHECK(run(files, 1, settingsWith(rules::Engine::Native)).finalValues == values);
    return values;
}

std::string problemsWith(const std::string& expression, const std::string& more, const std::string& keys = "") {
    return problemsOf({{"m.ma", cellModel(keys, "rule : { " + expression + " } 1 { t }\n" + more)}});
}

const std::string rowOfFour = "dim : (1,4) neighbors : vonNeumann initialRow : 0 1 2 4 8 ";

}  // namespace

TEST_CASE("sums leave out the cell itself and what lies beyond an open border") {
    CHECK(cellsGiving("sum(n for n)", rowOfFour) == "2 5 10 4");
    CHECK(cellsGiving("mean(n for n)", rowOfFour) == "2 2.5 5 4");
    CHECK(cellsGiving("min(n for n) + 100 * max(n for n)", rowOfFour) == "202 401 802 404");
    CHECK(cellsGiving("count(n > self for n)", rowOfFour) == "1 1 1 0");
    CHECK(cellsGiving("mean(n for n where n > 1)", rowOfFour) == "2 4 5 4");
    CHECK(cellsGiving("sum(sum(m * n for m) for n)", rowOfFour) == "4 25 100 16");
    CHECK(cellsGiving("sum(n for n where north(n) = 0)", rowOfFour + "border : wrapped") == "10 5 10 5");
}

TEST_CASE("over no neighbours they give 0, inf, -inf, ?, 0, false and true") {
    for (const auto& [keys, where] :
         {std::pair{"", ""}, {"neighbors : moore", ""}, {"neighbors : moore border : wrapped", " where ? > 0"}}) {
        const auto over = [keys = keys, where = where](const std::string& form) {
            return cellsGiving(fmt::format(fmt::runtime(form), std::string("for n") + where), keys);
        };
        CHECK(over("1 + sum(n {})") + over("min(n {})") + over("max(n {})") + over("mean(n {})") +
                  over("1 + count(t {})") ==
              "1inf-inf?1");
        CHECK(over("ifu(any(t {}), 1, 2, 3)") + over("ifu(all(f {}), 1, 2, 3)") == "21");
    }
}

TEST_CASE("a neighbour that is ? counts, unless the condition leaves it out") {
    const std::string keys = "dim : (1,3) neighbors : vonNeumann initialRow : 0 ? 2 4";
    CHECK(cellsGiving("sum(n for n)", keys) == "2 ? 2");
    CHECK(cellsGiving("sum(n for n where n > 0)", keys) == "2 4 2");
    CHECK(cellsGiving("count(t for n) + 10 * count(n for n)", keys) == "11 12 11");
    CHECK(cellsGiving("ifu(any(n > 3 for n), 1, 0, 2) + 10 * ifu(all(n > 3 for n), 1, 0, 2)", keys) == "0 21 0");
}

TEST_CASE("neighbours lie where the lattice has them, in cell spacings") {
    const auto first = [](const std::string& expression, const std::string& keys) {
        const std::string values = cellsGiving("round(1000 * " + expression + ")", "border : wrapped " + keys);
        return values.substr(0, values.find(' ', values.find(' ') + 1));
    };
    CHECK(first("sum(distance(n) for n)", "dim : (4,4) neighbors : moore") == "9657 9657");
    CHECK(first("(east((-1,2)) + 10 * north((-1,2)))", "dim : (5,5) neighbors : (-1,2)") == "12000 12000");
    CHECK(first("max(distance(n) for n)", "dim : (4,4,4) neighbors : moore") == "1732 1732");
    CHECK(first("(east([2]) + 10 * north([2]) + 100 * distance([2]))", "dim : (4,4) lattice : hexagonal") ==
          "109160 109160");
    // The first triangle points down and the second up, so their bases face north and south.
    CHECK(first("sum(north(n) * north(n) * north(n) for n)", "dim : (4,4) lattice : triangular") == "750 -750");
    CHECK(first("sum(distance(n) * weight(n) + east(n) for n)", "dim : (4,4) lattice : triangular") == "3000 3000");
}

TEST_CASE("on a map they lie in metres") {
    const Files files{
        {"m.ma",
         "[top] components : c [c] type : cell arithmetic : standard neighbors : moore attribute : h h.asc "
         "localTransition : r\n"
         "[r] rule : { sum(n~h * (east(n) + north(n) / 1000) + distance(n) * 1e6 for n where n~h > ~h) } 1 { t }"},
        {"h.asc", "ncols 2\nnrows 2\nxllcorner 500000\nyllcorner 0\ndx 30\ndy 40\n0 2\n0 0\n"}};
    CHECK(run(files, 1).finalValues == "30000060 0 50000060.08 40000000.08");
}

TEST_CASE("a function has arguments, local names and neighbours, and calls others in any order") {
    const std::string functions =
        "[functions] function : flux(from, to, gap) { slope := (from - to) / gap; clamp(slope, -1, 3) }\n"
        "function : clamp(x, low, high) { min(high, max(low, x)) }\n"
        "function : eastward(cell) { same := cell; east(same) > 0 }\n"
        "function : pick(wanted, x) { if(wanted, x, 0) } function : twice { 2 * self }";
    CHECK(cellsGiving("sum(flux(n, self, distance(n)) for n)", rowOfFour, functions) == "1 1 2 -1");
    CHECK(cellsGiving("sum(pick(eastward(n), n) for n) + twice + twice()", rowOfFour, functions) == "6 12 24 32");
    CHECK(cellsGiving("min(7, 3, 5) + 10 * max(1, 2, 9, 4)", "") == "93");
}

TEST_CASE("a name that the model defines hides a built-in one") {
    CHECK(cellsGiving("sqrt(4) + e + sum", "",
                      "let : e { 10 } [functions] function : sqrt(pi) { pi * pi } [parameters] sum : 100") == "126");
    CHECK(cellsGiving("east + sum(east(n) * n for n)", rowOfFour, "[parameters] east : 100") == "102 103 106 96");
    CHECK(
        run("neighbors : (0,0) initialValue : 5", "rule : self (0,0) { t } [parameters] self : 7 for : 1 count : 2", 5)
            .outputs == "5 (0,0) 7");
    CHECK_THAT(problemsWith("1", "all\nrule : 2 1 { t }"), has("stray 'all' ends the rule list"));
}

TEST_CASE("a let has one draw in an evaluation, and each neighbour and each call a new one") {
    const std::string keys = "dim : (6,6) neighbors : moore border : wrapped";
    const auto all = [](const std::string& value) {
        std::string text = value;
        for (int i = 1; i < 36; ++i) {
            text += ' ' + value;
        }
        return text;
    };
    CHECK(run(keys,
              "let : u { random } rule : { if(u < 0.5, 1, 2) } 1 { u < 0.5 } rule : { if(u >= 0.5, 1, 2) } 1 { t }", 1)
              .finalValues == all("1"));
    CHECK(cellsGiving("1 + same(random)", keys, "[functions] function : same(x) { x - x }") == all("1"));
    CHECK(cellsGiving("if(draw != draw, 1, 2)", keys, "[functions] function : draw { random }") == all("1"));
    // The greatest of eight draws is below 0.2 once in 400,000 times.
    CHECK(cellsGiving("if(max(random for n) > 0.2 and min(random for n) < 0.8, 1, 2)", keys) == all("1"));
}

TEST_CASE("a let reads a variable as it is where the let is used") {
    CHECK(run("stateVariables : v stateValues : 1",
              "let : next { $v + 1 } rule : { next } { $v := next; } next { time = 0 } rule : {} 0 { t }")
              .outputs == "2 (0,0) 3");
}

TEST_CASE("a neighbour that is left out has no effects") {
    const Files files{{"m.ma", cellModel(rowOfFour + "out : o link : o@c(0,1) o",
                                         "rule : { self + sum(send(o, n) for n where cellPos(1) = 1 and n > 1) } 1 { t "
                                         "}\n[top] out : o link : o@c o")}};
    CHECK(run(files, 5).topOutputs == "0 o 4");
}

TEST_CASE("included files give functions, and the model's own come first") {
    const Files files{
        {"m.ma",
         "#include(a.inc)\n#include(tessera/maths.inc)\n" +
             cellModel("",
                       "rule : { a(clamp(9, 0, 5)) + square(3) } 1 { t } [functions] function : square(x) { 100 }")},
        {"a.inc",
         "[r]\nrule : 0 0 { t }\n[functions]\n% doubles\nfunction : a(x) { 2 * x }\n[other]\nfunction : b { oops }"}};
    CHECK(run(files, 1).finalValues == "110");
    CHECK(problemsOf(files).empty());
}

TEST_CASE("mistakes in definitions are located, and reported once") {
    CHECK(problemsWith("a(1)", "[functions]\nfunction : a(x) { b(x) }\nfunction : b(x) { a(x) }") ==
          "m.ma:10:19: error: 'a' calls itself, through 'b'; a function cannot be recursive\n");
    CHECK(problemsWith("a(1, 2)", "[functions] function : a(Depth) { 1 }") ==
          "m.ma:7:10: error: a(Depth) takes 1 argument, but gets 2\n");
    CHECK_THAT(problemsWith("1", "[functions] function : unused(depth) { dept }"),
               has("8:40: error: unknown name 'dept'; did you mean 'depth'?"));
    CHECK_THAT(problemsWith("a", "let : a { a + 1 }"), has("'a' is defined by itself"));
    CHECK_THAT(problemsWith("a", "let : a { 1 } let : a { 2 }"), has("'a' is defined already, on line 8"));
    CHECK_THAT(problemsWith("a(1)", "[functions] function : a(n) { n~out }"), has("7:12: error: expected a neighbour"));
    CHECK_THAT(problemsWith("a(1)", "[functions] function : a(x) { x := 2; x }"), has("'x' has a value already"));
    CHECK_THAT(problemsWith("a", "let : a { setArg(1, 2) }"), has("a let only names a value"));
    CHECK_THAT(problemsWith("sum(self)", ""), has("write sum(x for n)"));
    CHECK_THAT(problemsWith("sum(n > 1 for n)", ""), has("expected a value, but this is a condition"));
    CHECK_THAT(problemsWith("sum(n for n) + n", ""), has("unknown name 'n'"));
}

TEST_CASE("expansion past the limits is refused") {
    std::string doubling = "[functions] function : f0(x) { x }\n";
    for (int i = 1; i <= 120; ++i) {
        doubling += fmt::format("function : f{0}(x) {{ f{1}(x) + f{1}(x) }}\n", i, i - 1);
    }
    CHECK_THAT(problemsWith("f60(1)", doubling),
               has("m.ma:7:10: error: with this, the functions, lets and sums of [c] expand to more than a million"));
    CHECK_THAT(problemsWith("1", doubling), has("may nest at most 100 levels"));
    CHECK_THAT(problemsWith("sum(sum(sum(a * b * c for c) for b) for a)", "", "neighbors : moore(9)"),
               has("more than a million"));
}

TEST_CASE("attributes are set in order before time 0, and are never emitted") {
    const std::string keys =
        rowOfFour +
        "attribute : given a.val attribute : twice { 2 * self + ~given } attribute : near { sum(n~twice for n) }";
    const Files files{{"m.ma", cellModel(keys, "rule : { ~near + stateCount(4, ~twice) / 2 } 1 { t }")},
                      {"a.val", "(0,0) = 10\n(0,1) = 0\n(0,2) = 0\n"}};
    CHECK(run(files, 9).outputs == "1 (0,0) 4.5; 1 (0,1) 20.5; 1 (0,2) ?");
    CHECK_THAT(problemsWith("1", "", "attribute : a { ~b } attribute : b { 1 }"),
               has("the attribute 'b' is not set yet"));
    CHECK_THAT(problemsWith("1", "", "attribute : a { time }"), has("cannot use the time"));
    CHECK_THAT(problemsWith("~a := 1;", "", "attribute : a { 1 }"),
               has("'a' is an attribute, which rules read as ~a and cannot set"));
    CHECK_THAT(problemsWith("1", "", "neighborPorts : a attribute : a { 1 }"), has("'a' is a port already"));
    CHECK_THAT(run("attribute : a { cellPos(self + 7) }", "rule : 1 1 { t }").problems,
               has("is not an axis; they are 0 to 1; in an attribute of c(0,0)"));
}

TEST_CASE("runs of one model share their attributes, unless the seed decides them") {
    const auto model =
        loadValid({{"m.ma", cellModel("attribute : a { 3 } attribute : b { random } attribute : c { ~b }",
                                      "rule : {} 0 { t }")}});
    const auto values = [&](const std::string& flags) {
        const simulation::Simulation run(model, settingsOf(flags));
        return std::array{run.value(0, 1, {0}), run.value(0, 2, {0}), run.value(0, 3, {0})};
    };
    const auto first = values("--seed 1");
    const auto plane = model->spaces[0].attributes[0].store->plane;
    const auto second = values("--seed 2");
    CHECK((first[0] == 3 && first[1] == first[2] && second[1] == second[2] && first[1] != second[1]));
    CHECK(values("--seed 1") == first);
    CHECK(model->spaces[0].attributes[0].store->plane == plane);
}

TEST_CASE("ports, attributes and parameters have labels and units") {
    const auto model = loadValid(
        {{"m.ma",
          cellModel(R"(neighborPorts : out "Depth: mean" "m" a b "Wet" "%" attribute : h { 1 } "Height [top]" % "no")",
                    "rule : 1 1 { t } [parameters] p : 1 0 2 \"\" \"km/h\"")}});
    const auto& captions = model->spaces[0].captions;
    CHECK(model->spaces[0].ports == std::vector<std::string>{"out", "a", "b"});
    CHECK(captions.at(0).text("out") + captions.at(2).text("b") + captions.at(3).text("h") ==
          "Depth: mean (m)Wet (%)Height [top]");
    CHECK(model->parameters.at("p").caption.text("p") == "p (km/h)");
}

TEST_CASE("a state graph has functions, lets, tables and series, but no cells") {
    const auto graph = [](const std::string& value) {
        return Files{{"m.ma",
                      "[top] components : g out : o link : o@g o [functions] function : twice(x) { 2 * x }\n[g] type : "
                      "graph out : o table : wait wait.csv series : rain rain.csv let : pause { wait.ms(2) }\n"
                      "state : on pause internal : on on { ~o := " +
                          value + "; }"},
                     {"wait.csv", "k,ms\n2,10\n"},
                     {"rain.csv", "t,mm\n0,1\n15ms,4\n"}};
    };
    CHECK(run(graph("twice(rain.mm)"), 25).topOutputs == "10 o 2; 20 o 8");
    CHECK_THAT(problemsOf(graph("self")), has("error: a state graph has no cells"));
    CHECK_THAT(problemsOf(graph("sum(1 for n)")), has("error: a state graph has no neighbours"));
}

TEST_CASE("a typed condition has the model's functions, lets and attributes") {
    const auto model = loadValid(
        {{"m.ma", cellModel(rowOfFour + "attribute : h { 1 }",
                            "let : high { self > 3 } rule : 1 1 { t } [functions] function : twice(x) { 2 * x }")}});
    CHECK(model::compileCondition(*model, model->spaces[0], "high and any(twice(n~h) > 1 for n)").registers > 0);
    CHECK_THROWS_WITH(model::compileCondition(*model, model->spaces[0], "twice(1, 2) > 0"), has("takes 1 argument"));
    CHECK_THROWS_WITH(model::compileCondition(*model, model->spaces[0], "any(n~depth > 0 for n)"),
                      has("'depth' is not among"));
}

}  // namespace tessera::test
