#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

const std::string keep = "rule : { } 0 { t }";

std::string problemsOfKeys(const std::string& keys) {
    return problemsOf({{"m.ma", cellModel(keys, keep)}});
}

}  // namespace

TEST_CASE("an initial expression fills the cells, and the other forms override it", "[initial]") {
    CHECK(run("dim : (1,4) initialRange : (0,1) -1 let : ten { 10 } initialValue : {ten * cellPos(1)}", keep)
              .finalValues == "0 -1 20 30");
}

TEST_CASE("initial expressions read attributes, parameters and the ports before them", "[initial]") {
    Scratch scratch;
    scratch.write("cells.csv", "id,people\na,100\nb,56\n");
    scratch.write("edges.csv", "from,to\na,b\n");
    const auto model = model::loadModel(scratch.write("m.ma", R"([parameters]
share : 0.25
[top]
components : c
[c]
type : cell cells : cells.csv edges : edges.csv neighborPorts : s i localTransition : r
initialPortValue : i { share * ~people } s{ ~people - ~i }
initialRange : ~i b 7
attribute : well { ~s / ~people }
attribute : around { sum(n~s for n) }
[r]
)" + keep))
                           .model;
    REQUIRE(model);
    const simulation::Simulation start(model, {});
    const auto both = [&](std::size_t layer) {
        return std::pair{start.value(0, layer, {0}), start.value(0, layer, {1})};
    };
    CHECK(both(1) == std::pair{75.0, 49.0});
    CHECK(both(2) == std::pair{25.0, 7.0});
    CHECK(both(4) == std::pair{0.75, 0.875});
    CHECK(both(5) == std::pair{0.0, 75.0});
}

TEST_CASE("a draw of initialValue goes to all ports, and each seed gives the attributes its own", "[initial]") {
    const auto model = loadValid(
        {{"m.ma",
          cellModel("dim : (50,50) neighborPorts : copy arithmetic : standard initialValue : { uniform(0, 1) }\n"
                    "attribute : twice { 2 * self }",
                    keep)}});
    std::set<double> corners;
    for (const std::uint64_t seed : {1, 2, 1}) {
        const simulation::Simulation start(model, settingsOf(fmt::format("--seed {}", seed)));
        double sum = 0;
        for (CellIndex cell; cell.value < 2500; ++cell.value) {
            sum += start.value(0, 0, cell);
            REQUIRE(start.value(0, 1, cell) == start.value(0, 0, cell));
            REQUIRE(start.value(0, 2, cell) == 2 * start.value(0, 0, cell));
        }
        CHECK(sum / 2500 == Approx(0.5).margin(0.02));
        corners.insert(start.value(0, 0, {0}));
    }
    CHECK(corners.size() == 2);
}

TEST_CASE("an initial expression leaves the draws of the rules as they are", "[initial]") {
    const std::string rule = "rule : { random } 10 { time = 0 }\n" + keep;
    CHECK(run("dim : (1,3) initialValue : { 5 + random }", rule).finalValues == run("dim : (1,3)", rule).finalValues);
}

TEST_CASE("an initial expression cannot read what is not there yet", "[initial]") {
    CHECK_THAT(problemsOfKeys("initialValue : { self + 1 }"), has("5:18: error: ~out has no initial value yet"));
    CHECK_THAT(problemsOfKeys("neighborPorts : a b initialPortValue : a { ~b } b { 1 }"),
               has("error: ~b has no initial value yet"));
    CHECK_THAT(problemsOfKeys("initialValue : { ~a } attribute : a { self }"), has("waits for the attribute 'a'"));
    CHECK_THAT(problemsOfKeys("initialValue : { time }"), has("error: an initial value is one number"));
    CHECK_THAT(problemsOfKeys("initialValue : { 1 + "), has("error"));
    CHECK_THAT(problemsOfKeys("initialValue : { 1 } initialValue : { 2 }"), has("already has an initialValue"));
}

TEST_CASE("drawn initial values are the same on threads, in a saved run and in the translation", "[initial]") {
    Scratch scratch;
    const std::string keys =
        GENERATE("", "arithmetic : standard neighborPorts : p initialPortValue : p { self * random }");
    scratch.write("m.ma",
                  cellModel("dim : (150,140) lattice : hexagonal border : wrapped initialValue : { random }\n" + keys,
                            keys.empty() ? "rule : { [1] } 10 { t }" : "rule : { [1] + [2]~p } 10 { t }"));
    const auto valuesOf = [&](const std::string& arguments) {
        scratch.output("tessera run -t20ms --record m.tsr " + arguments);
        return scratch.output("tessera extract m.tsr --at 20ms | tail -1 | cksum");
    };
    const std::string one = valuesOf("m.ma --threads 1");
    CHECK(valuesOf("m.ma --threads 3") == one);
    CHECK(valuesOf("m.ma --seed 5") != one);
    CHECK_THAT(scratch.shell("tessera translate -o square.ma m.ma").err,
               has("initial values that the default seed gives"));
    CHECK(valuesOf("square.ma") == one);
}

}  // namespace tessera::test
