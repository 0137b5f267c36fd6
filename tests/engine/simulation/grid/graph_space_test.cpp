#include <fmt/format.h>

#include "engine/base/text.h"
#include "tests/support/catch.h"
#include "tests/support/engines.h"
#include "tests/support/graphs.h"

namespace tessera::test {
namespace {

/// a reads none, b reads a, c reads a and b, and `New York` reads c.
const Files chain{{"cells.csv", "name,out,size\na,1,10\nb,2,20\nc,4,30\nNew York,8,40\n"},
                  {"edges.csv", "from,to,weight,toll\nb,c,0.25,7\na,c,2,5\na,b,0.5,3\nc,New York,1,NA\n"}};

Outcome runChain(const std::string& keys, const std::string& rules, double stop = 10, const std::string& flags = "") {
    Scratch scratch;
    return run(
        onDisk(scratch, graphModel("cells : cells.csv edges : edges.csv arithmetic : standard " + keys, rules), chain),
        stop, settingsOf(flags));
}

std::string problemsInChain(const std::string& keys, const std::string& rules = "rule : 1 1 { t }") {
    Scratch scratch;
    return problemsOf(onDisk(scratch, graphModel("cells : cells.csv edges : edges.csv\n" + keys, rules), chain));
}

/// The cells and the edges of a grid of 5 rows and 6 columns, with its first values as the field `out`.
Files gridAsGraph() {
    Files files{{"cells.csv", "name,x,y,out\n"}, {"edges.csv", "from,to\n"}};
    forEachCell({{0, 0}, {4, 5}}, [&](const Coordinates& cell) {
        files["cells.csv"] +=
            fmt::format("{0}_{1},{1},-{0},{2}\n", cell[0], cell[1], cell[0] == 1 && cell[1] == 2 ? 8 : 1);
        files["edges.csv"] += cell[0] > 0 ? fmt::format("{0}_{1},{2}_{1}\n", cell[0], cell[1], cell[0] - 1) : "";
        files["edges.csv"] += cell[1] > 0 ? fmt::format("{0}_{1},{0}_{2}\n", cell[0], cell[1], cell[1] - 1) : "";
    });
    return files;
}

}  // namespace

TEST_CASE("sums go over the cells that a cell of a graph reads", "[graphs]") {
    const auto [expression, values] = GENERATE(
        table<std::string, std::string>({{"sum(n for n)", "0 1 3 4"},
                                         {"sum(weight(n) * n for n)", "0 0.5 2.5 4"},
                                         {"sum(n~toll + n~size for n)", "0 13 42 ?"},
                                         {"mean(n for n where n > 1)", "? ? 2 4"},
                                         {"min(99, min(n for n))", "99 1 1 4"},
                                         {"count(n~size < 25 for n)", "0 1 2 0"},
                                         {"if(any(n = 2 for n), 1, 0) + if(all(n = 1 for n), 2, 0)", "2 2 1 0"},
                                         {"sum(sum(n * m for m) for n)", "0 1 9 16"},
                                         {"trueCount + 10 * stateCount(4)", "1 1 11 10"},
                                         {"weight(self) + (0,0)", "2 3 5 9"}}));
    INFO(expression);
    for (const std::string engine : {"interpreter", "native"}) {
        Scratch scratch;
        const std::string model = graphModel("cells : cells.csv edges : edges.csv arithmetic : standard",
                                             "rule : { " + expression + " } 10 { t }");
        CHECK(run(onDisk(scratch, model, chain), 10,
                  settingsWith(engine == "native" ? rules::Engine::Native : rules::Engine::Interpreter))
                  .finalValues == values);
    }
}

TEST_CASE("a let that a sum is the first to use has its value after a sum over none", "[graphs]") {
    CHECK(runChain("", "let : twice { 2 * self } rule : { sum(twice for n) + twice } 10 { t }").finalValues ==
          "2 8 24 32");
}

TEST_CASE("an output wakes only the cell and those that read it", "[graphs]") {
    const Outcome outcome =
        runChain("stateVariables : seen stateValues : 0", "rule : { time } 1 { time = 20 } rule : { } 0 { t }", 21,
                 "--intervene 20ms@c(B)=5");
    CHECK(outcome.finalValues == "1 20 20 8");
}

TEST_CASE("one model gives the same values on squares and on a graph of squares", "[graphs]") {
    const auto [rules, flags] = GENERATE(table<std::string, std::string>(
        {{"rule : { self / 2 + sum(n / distance(n) * (2 + east(n) - north(n)) for n) / 16 } 100 { t }", ""},
         {"rule : { max(self, max(n for n) - 1) } { 100 * count(n > 1 for n) + 50 } { t }", "-q0.5"},
         {"derivative : { sum(n - self for n) } { t }", "--integrator qss2 -q1e-5"},
         {"derivative : { sum(n * n for n) / 40 - self + max(n for n) / 9 } { t }", "--integrator qss3 -q1e-7"},
         {"derivative : { 30 * (mean(n for n) - self) - min(n * self for n) / 9 } { t }",
          "--integrator liqss2 -q1e-5"}}));
    INFO(rules);
    Scratch scratch;
    const std::string keys = "arithmetic : standard dialect : 4 ";
    const Outcome grid = run(keys + "dim : (5,6) neighbors : vonNeumann initialValue : 1 initialRange : (1,2) 8", rules,
                             1000, settingsOf(flags));
    const Outcome graph =
        run(onDisk(scratch, graphModel(keys + "cells : cells.csv edges : edges.csv undirected", rules), gridAsGraph()),
            1000, settingsOf(flags));
    const auto expected = splitWords(grid.finalValues);
    const auto found = splitWords(graph.finalValues);
    REQUIRE(found.size() == 30);
    for (std::size_t cell = 0; cell < found.size(); ++cell) {
        CHECK(parseNumber(found[cell]).value() == Approx(parseNumber(expected[cell]).value()).margin(1e-4));
    }
    // A wrong derivative would still come near, with many more steps.
    CHECK(graph.statistics.outputs == Approx(grid.statistics.outputs).epsilon(0.05));
}

TEST_CASE("a draw in a sum is a new one for each edge, and a let's is one for all", "[graphs]") {
    CHECK(runChain("", "let : d { random } rule : { sum(d for n) / d } 10 { t }").finalValues == "0 1 2 1");
    Files star{{"edges.csv", "from,to\n"}};
    for (int spoke = 0; spoke < 4000; ++spoke) {
        star["edges.csv"] += fmt::format("{},hub\n", spoke);
    }
    Scratch scratch;
    const auto atHub = [&](const std::string& value) {
        const std::string values =
            run(onDisk(scratch, graphModel("edges : edges.csv", "rule : { " + value + " } 10 { t }"), star), 10)
                .finalValues;
        return parseNumber(splitWords(values)[1]).value();
    };
    CHECK(atHub("count(random < 0.25 for n)") == Approx(1000).margin(110));
    CHECK(atHub("mean(3 for n where random < 0.5)") == 3);
}

TEST_CASE("generated graphs run the same in both engines", "[graphs]") {
    for (unsigned seed = 0; seed < 90; ++seed) {
        const RandomGraph source(seed);
        Scratch scratch;
        INFO("seed " << seed << ", " << source.flags << '\n' << source.model);
        const auto model = loadValid(onDisk(scratch, source.model, source.files));
        CHECK_THAT(checkEngines(model, settingsOf(source.flags), Time::fromMilliseconds(150)).summary, !has("fails"));
    }
}

TEST_CASE("a cell of a scenario that does not read itself emits each value once", "[graphs]") {
    // Five blocks in a ring. Each reads the one before, so a wave goes round while the others sleep.
    constexpr int block = 128;
    std::string cells = R"("default": {"delay": "transport", "state": {"out": 0}})";
    for (int cell = 0; cell < 5 * block; ++cell) {
        cells += fmt::format(R"(, "c{:03}": {{"state": {{"out": {:d}}}, "neighborhood": {{"c{:03}": 1}}}})", cell,
                             cell < block, (cell + 4 * block) % (5 * block));
    }
    Scratch scratch;
    const auto model =
        loadValid(onDisk(scratch,
                         graphModel("cells : ring.json dialect : cadmium",
                                    "rule : { max(self, sum(n for n) + 1) } 1 { sum(n for n) > 0 } rule : { } 0 { t }"),
                         {{"ring.json", "{\"cells\": {" + cells + "}}"}}));
    CHECK_THAT(checkEngines(model, {}, Time::fromMilliseconds(20)).summary, has(": 2560 outputs"));
}

TEST_CASE("zones, links, files and ranges take the cells of a graph by name", "[graphs]") {
    CHECK(runChain("zone : z { A, \"New York\" }", "rule : 1 1 { t } [z] rule : 7 1 { t }").finalValues == "7 1 1 7");
    CHECK(runChain("neighborPorts : p initialRange : b 5 initialRange : ~p \"New York\" 3 (a) 6",
                   "rule : { ~out := 10 * self + self~p; } 10 { t }")
              .finalValues == "16 55 44 83");
    CHECK(runChain("stateVariables : v initialField : $v Size", "rule : { $v } 10 { t }").finalValues == "10 20 30 40");

    Scratch scratch;
    Files files = onDisk(
        scratch,
        "[top] components : c in : x out : y link : x x@c y@c y\n[c] type : cell cells : cells.csv edges : edges.csv\n"
        "in : x out : y link : x in@c(a) out@c(\"New York\") y initialCellsValue : m.val localTransition : r dialect : "
        "4\n"
        "[r] rule : { max(self, max(n for n)) } 10 { t }",
        chain);
    files["m.val"] = "% by name\nc(New York) = 0\nc = 0\n(B) = 0\n";
    files["m.ev"] = "00:00:00:100 x 9\n";
    CHECK(run(files, 1000).topOutputs == "0 y 0; 20 y 1; 120 y 9");
}

TEST_CASE("what a graph cannot do, or does not have, is an error at its place", "[graphs]") {
    CHECK_THAT(problemsInChain("zone : r { a Nevv }"), has("m.ma:6:14: error: there is no cell 'Nevv'"));
    CHECK_THAT(problemsInChain("initialRange : \"New Yorc\" 1"),
               has("6:16: error: there is no cell 'New Yorc'; did you mean 'New York'?"));
    CHECK_THAT(problemsInChain("in : x link : x in@c(d)"), has("6:21: error: there is no cell 'd'"));
    CHECK_THAT(problemsInChain("initialField : sise"),
               has("6:16: error: the cells have no field of numbers 'sise'; did you mean 'size'?"));
    CHECK_THAT(problemsInChain("initialRaster : a.asc"), has("6:1: error: a graph has no rows or pixels"));
    CHECK_THAT(problemsInChain("attribute : h a.asc"), has("6:15: error: a graph has no pixels"));
    CHECK_THAT(problemsInChain("neighbors : moore"), has("6:1: warning: a graph ignores neighbors"));
    CHECK_THAT(problemsInChain("", "rule : { (0,1) } 1 { t }"),
               has("8:10: error: the neighbours of a graph have no offsets"));
    CHECK_THAT(problemsInChain("", "rule : { cellPos(0) } 1 { t }"),
               has("error: the cells of this graph have names, and no axes"));
    CHECK_THAT(problemsInChain("", "rule : { sum(distance(n) for n) } 1 { t }"),
               has("8:14: error: distance needs cells with places"));
    CHECK_THAT(runChain("", "rule : 1 1 { self~size < 30 or time = 0 }").problems,
               has("such as in c(c), where self = 1, (a) = 1, (b) = 1"));
    CHECK_THAT(runChain("", "rule : 1 1 { t }", 10, "--intervene 1ms@c(x)=1").problems,
               has("in [c], there is no cell 'x'"));
}

}  // namespace tessera::test
