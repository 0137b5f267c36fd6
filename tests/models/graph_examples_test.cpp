#include "engine/base/geometry/cell_graph.h"
#include "tests/support/catch.h"
#include "tests/support/examples.h"

namespace tessera::test {

TEST_CASE("every district ends as Kermack and McKendrick's equation for the final size says", "[graphs]") {
    recording::Replay run(example("districts", "-t2000d --set travel=0.2"));
    const Time end = run.end();
    run.seek(end);
    const recording::SpaceInfo& island = run.spaces()[0];
    const CellGraph& graph = *island.lattice.graph();
    const auto valueOf = [&](const std::string& port, std::size_t cell) {
        return run.value(
            {0, static_cast<std::size_t>(std::ranges::find(island.ports, port) - island.ports.begin()), {cell}}, end);
    };
    for (std::size_t cell = 0; cell < graph.size(); ++cell) {
        double met = 0;
        double pull = 0;
        for (std::size_t edge = graph.sources.starts[cell]; edge < graph.sources.starts[cell + 1]; ++edge) {
            const double share = graph.columns[0].ofEdges[edge] * valueOf("people", graph.sources.cells[edge]);
            met += share * valueOf("recovered", graph.sources.cells[edge]);
            pull += share;
        }
        const double start = graph.names[cell] == "Elcombe" ? 0.99 : 1;
        CHECK(
            valueOf("susceptible", cell) ==
            Approx(start * std::exp(-0.45 * 6 * (0.8 * valueOf("recovered", cell) + 0.2 * met / pull))).epsilon(1e-4));
        CHECK(valueOf("recovered", cell) > 0.9);
    }
}

TEST_CASE("a rumour that everyone tells at once comes by the shortest path", "[graphs]") {
    recording::Replay run(example("rumour", "-t5d --set telling=10 --set tiring=0"));
    const CellGraph& graph = *run.spaces()[0].lattice.graph();
    std::set<std::size_t> reached{graph.names.find("p0").value()};
    for (int hour = 0; reached.size() < graph.size() && hour < 100; ++hour) {
        run.seek(Time::fromSeconds(3600 * hour));
        for (std::size_t cell = 0; cell < graph.size(); ++cell) {
            CHECK(run.value({0, 0, {cell}}, run.now()) == (reached.contains(cell) ? 1 : 0));
        }
        for (const std::size_t cell : std::set(reached)) {
            reached.insert(graph.sources[cell].begin(), graph.sources[cell].end());
        }
    }
    CHECK(reached.size() == 300);
}

}  // namespace tessera::test
