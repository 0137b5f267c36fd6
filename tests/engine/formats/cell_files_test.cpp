#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"

namespace tessera::test {

namespace {

Files withFile(const std::string& keys, const std::string& text) {
    return {{"m.ma", cellModel("dim : (2,2) " + keys + " : data", "rule : { (0,0) } 1 { t }")}, {"data", text}};
}

}  // namespace

TEST_CASE("the forms of initial values override each other in a fixed order") {
    const Files files{
        {"m.ma", cellModel("dim : (4,2) initialCellsValue : a.val initialRowValue : 2 3? initialRowValue : 3 33 "
                           "initialRow : 1 2 2.5 2 2 2 initialValue : 1",
                           "rule : { (0,0) } 1 { t }")},
        {"a.val", "title\n(3,1) = 9\n ( 3 , 1 )=4 because"}};
    CHECK(run(files, 0).finalValues == "1 1 2 2.5 3 ? 3 4");
}

TEST_CASE("a map lists the cells with the last coordinate fastest") {
    const Files files{{"m.ma", cellModel("dim : (2,1,2) initialMapValue : a.map neighbors : (0,0,0) (0,0,1)",
                                         "rule : { (0,0,1) } 1 { t }")},
                      {"a.map", "1\n\n2\n ?\n4"}};
    CHECK(run(files, 0).finalValues == "1 2 ? 4");
    CHECK(run(files, 1).finalValues == "2 ? 4 ?");
}

TEST_CASE("a variables file overrides stateValues cell by cell") {
    const Files files{{"m.ma", cellModel("dim : (1,2) stateVariables : a b stateValues : 1 2 initialVariablesValue : v",
                                         "rule : { $a * 10 + $b } 1 { t }")},
                      {"v", "(0,1) = 3 4"}};
    CHECK(run(files, 1).finalValues == "12 34");
}

TEST_CASE("initial values are single precision only in classic CD++ arithmetic") {
    const auto initial = [](const std::string& keys) {
        return run("initialValue : 0.7 " + keys, "rule : { (0,0) } 1 { t }").finalValues;
    };
    CHECK(initial("") == "0.6999999881");
    CHECK(initial("dialect : 4") == "0.7");
    CHECK(initial("stateVariables : a") == "0.7");
    CHECK(initial("arithmetic : standard") == "0.7");
}

TEST_CASE("a bad or surprising data line is named with its cause") {
    const auto [key, text, problem] = GENERATE(table<std::string, std::string, std::string>({
        {"initialCellsValue", "\n(0,0) = 1,5", "data:2:9: error: '1,5' has a comma in it"},
        {"initialCellsValue", "(0,0) = x", "data:1:9: error: expected a number or '?'"},
        {"initialCellsValue", "(0,0,0) = 1", "data:1:1: error: expected a cell with 2 coordinates"},
        {"initialCellsValue", "% (0,0) = 1", "data:1:1: warning: this line applies"},
        {"initialCellsValue", "(0,0) = 1x", "warning: '1x' is read as 1"},
        {"initialCellsValue", "(0,1 0) = 1", "warning: '(0,1 0)' is read as (0,1)"},
        {"initialCellsValue", "(5,5) = 1\n(6,6) = 1",
         "warning: (5,5) is outside the space of (2,2) and is skipped, with 1 more"},
        {"initialMapValue", "1\n2\n3\n", "data:3:1: error: the map ends after 3 values, but the space has 4 cells"},
        {"stateVariables : a b initialVariablesValue", "(0,0) = 1", "error: expected 2 values"},
    }));
    CHECK_THAT(problemsOf(withFile(key, text)), has(problem));
}

TEST_CASE("side files are found in any letter case, and read however they were saved") {
    Scratch scratch;
    scratch.write("Data/START.VAL", "\xEF\xBB\xBF(0,0)\u00A0=\t\u22122.5\r\n\x1A");
    const auto path =
        scratch.write("m.ma", cellModel("initialCellsValue : data\\start.val", "rule : { (0,0) } 1 { t }"));
    const model::LoadResult result = model::loadModel(path);
    REQUIRE(result.diagnostics.empty());
    CHECK(simulation::Simulation(result.model, {}).value(0, 0, {0}) == -2.5);
}

}  // namespace tessera::test
