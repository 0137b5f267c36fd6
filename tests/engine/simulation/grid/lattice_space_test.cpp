#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

/// Each cell's count of neighbours that are 1, when only the given cell starts at 1.
std::vector<double> countsOf(const std::string& keys, int row, int column) {
    simulation::Simulation simulation(
        loadValid({{"m.ma", cellModel(fmt::format("{} initialRange : ({},{}) 1", keys, row, column),
                                      "rule : { trueCount } 1 { t }")}}),
        {});
    simulation.runUntil(Time::fromMilliseconds(1));
    std::vector<double> counts;
    simulation.copyPlane(0, 0, {}, counts);
    return counts;
}

}  // namespace

TEST_CASE("numbered neighbours lie where the papers put them") {
    const auto [lattice, cell, expected] =
        GENERATE(table<std::string, std::string, std::string>({{"hexagonal", "(2,2)", "[22, 23, 12, 11, 21, 31, 32]"},
                                                               {"hexagonal", "(1,2)", "[12, 13, 3, 2, 11, 22, 23]"},
                                                               {"triangular", "(1,2)", "[12, 11, 13, 22]"},
                                                               {"triangular", "(2,2)", "[22, 12, 23, 21]"}}));
    const std::string all = lattice == "hexagonal" ? "[[0], [1], [2], [3], [4], [5], [6]]" : "[[0], [1], [2], [3]]";
    const Outcome outcome =
        run("dim : (4,4) dialect : 4 lattice : " + lattice,
            "rule : { 10 * cellPos(0) + cellPos(1) } 1 { time = 0 } rule : { " + all + " } 1 { t }", 2);
    CHECK_THAT(outcome.outputs, has("2 " + cell + " " + expected));
}

TEST_CASE("neighbourhoods are mutual on every grid that is accepted") {
    const std::string lattice = GENERATE("hexagonal", "triangular");
    const std::string border = GENERATE("wrapped", "nowrapped");
    const std::string reach = GENERATE("", "neighbors : moore(1)", "neighbors : vonNeumann(2)");
    for (int size = 0; size < 25; ++size) {
        const int rows = 1 + size / 5;
        const int columns = 1 + size % 5;
        const std::string keys =
            fmt::format("dim : ({},{}) lattice : {} border : {} {}", rows, columns, lattice, border, reach);
        INFO(keys);
        if (border == "wrapped" && (rows % 2 == 1 || (lattice == "triangular" && columns % 2 == 1))) {
            CHECK_THAT(problemsOf({{"m.ma", cellModel(keys, "rule : 1 1 { t }")}}), has("error") && has("mutual"));
            continue;
        }
        std::vector<std::vector<double>> sees(static_cast<std::size_t>(rows) * columns);
        for (int cell = 0; cell < rows * columns; ++cell) {
            sees[cell] = countsOf(keys, cell / columns, cell % columns);
        }
        for (std::size_t pair = 0; pair < sees.size() * sees.size(); ++pair) {
            REQUIRE(sees[pair / sees.size()][pair % sees.size()] == sees[pair % sees.size()][pair / sees.size()]);
        }
    }
}

TEST_CASE("named neighbourhoods have their sizes, and counts cover only true neighbours") {
    const auto [keys, count] = GENERATE(
        table<std::string, std::string>({{"dim : (1,1) neighbors : moore(2)", "24"},
                                         {"dim : (1,1) neighbors : vonNeumann(2)", "12"},
                                         {"dim : (1,1,1) neighbors : moore(1)", "26"},
                                         {"dim : (1,1,1) neighbors : vonNeumann", "6"},
                                         {"lattice : hexagonal", "6"},
                                         {"lattice : hexagonal neighbors : moore(2)", "18"},
                                         {"lattice : triangular", "3"},
                                         {"lattice : triangular neighbors : moore(1)", "12"},
                                         {"dim : (1,1,1) lattice : hexagonal neighbors : vonNeumann(1)", "8"}}));
    CHECK(run(keys, "rule : { undefCount } 1 { t }", 1).finalValues == count);
}

TEST_CASE("hexagons have layers and zones") {
    const Outcome outcome =
        run("dim : (1,2,2) lattice : hexagonal neighbors : [1](1) initialRange : (0,1,1) 7 zone : still { "
            "(0,0,1)..(0,1,1) }",
            "rule : { [1](1) } 1 { t } [still] rule : { [0] } 1 { t }", 5);
    CHECK(outcome.outputs == "1 (0,0,0) 7; 1 (0,1,0) ?");
}

TEST_CASE("a neighbour that the lattice lacks is reported") {
    CHECK_THAT(problemsOf({{"m.ma", cellModel("lattice : triangular", "rule : { [4] } 1 { t }")}}),
               has("m.ma:7:10") && has("[0] to [3]"));
    CHECK_THAT(problemsOf({{"m.ma", cellModel("lattice : hexagon", "rule : 1 1 { t }")}}),
               has("m.ma:5") && has("hexagonal"));
}

}  // namespace tessera::test
