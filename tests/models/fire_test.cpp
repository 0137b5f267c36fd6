#include "engine/model/load_model.h"
#include "engine/simulation/simulation.h"
#include "tests/support/catch.h"
#include "tests/support/scratch.h"

namespace tessera::test {

TEST_CASE("the fire reaches each cell on the eight axes at distance over rate") {
    const model::LoadResult loaded = model::loadModel(projectFile("models/fire/fire.ma"));
    REQUIRE(loaded.diagnostics.empty());
    simulation::Simulation simulation(loaded.model, {});
    simulation.runUntil(Time::fromSeconds(5 * 3600));
    const auto [down, right, rate] = GENERATE(table<int, int, double>({{-1, 1, 17.967136},
                                                                       {-1, 0, 5.106976},
                                                                       {0, 1, 5.106976},
                                                                       {-1, -1, 1.872060},
                                                                       {1, 1, 1.872060},
                                                                       {1, 0, 1.146091},
                                                                       {0, -1, 1.146091},
                                                                       {1, -1, 0.987474}}));
    const CellIndex cell = loaded.model->spaces[0].shape.indexOf(Coordinates{98 + 10 * down, 26 + 10 * right});
    CHECK(simulation.value(0, 0, cell) == Approx(10 * 15.24 * std::hypot(down, right) / rate));
}

}  // namespace tessera::test
