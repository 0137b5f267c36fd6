#include "engine/base/geometry/cell_graph.h"
#include "tests/support/catch.h"
#include "tests/support/examples.h"

namespace tessera::test {

namespace {

/// An example on a graph, at the end of its run.
class Ending {
public:
    Ending(const std::string& name, const std::string& flags) : run_(example(name, flags)), end_(run_.end()) {
        run_.seek(end_);
    }

    [[nodiscard]] std::size_t cell(const std::string& name) const {
        return run_.spaces()[0].lattice.graph()->names.find(name).value();
    }

    double operator()(const std::string& array, std::size_t element, std::size_t cell) {
        const auto& ports = run_.spaces()[0].ports;
        const auto port = std::ranges::find(ports, array + '!' + std::to_string(element));
        REQUIRE(port != ports.end());
        return run_.value({0, static_cast<std::size_t>(port - ports.begin()), {cell}}, end_);
    }

private:
    recording::Replay run_;
    Time end_;
};

}  // namespace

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

TEST_CASE("without travel or doses, each age group ends as the equation for the final size says", "[graphs][arrays]") {
    Ending ending("vaccination", "-t3000d --set travel=0 --set supply=0");
    const std::size_t town = ending.cell("Elcombe");
    const std::array<std::array<double, 3>, 3> contacts{{{7, 5.4, 0.5}, {1.8, 9, 1.2}, {0.5, 3.6, 2.5}}};
    for (std::size_t group = 0; group < 3; ++group) {
        double met = 0;
        for (std::size_t other = 0; other < 3; ++other) {
            met += contacts.at(group).at(other) * (ending("r", other, town) + ending("dead", other, town)) /
                   ending("people", other, town);
        }
        const double start = ending("people", group, town) - (group == 1 ? 5 : 0);
        CHECK(ending("s", group, town) == Approx(start * std::exp(-0.035 * 6 * met)).epsilon(1e-5));
        CHECK(ending("s", group, town) < 0.6 * start);
    }
}

TEST_CASE("the doses of the plan go to the old first, and nobody is lost", "[graphs][arrays]") {
    Ending ending("vaccination", "-t65d --set chance=0");
    const std::size_t town = ending.cell("Ivesbury");
    double people = 0;
    for (std::size_t group = 0; group < 3; ++group) {
        people += ending("people", group, town);
        CHECK(ending("s", group, town) + ending("v", group, town) == Approx(ending("people", group, town)));
    }
    CHECK(ending("v", 2, town) == Approx((20 * 0.001 + 5 * 0.003) * people));
    CHECK(ending("v", 1, town) == 0);
}

TEST_CASE("in the SEIRDS model, the first cases leave their incubation at its daily rate", "[graphs][arrays]") {
    Ending ending("seirds", "-t5d");
    const std::size_t town = ending.cell("Dunbury");
    CHECK(ending("exposed!0", 5, town) == Approx(0.001 * std::pow(0.75, 5)).margin(3e-9));
    CHECK(ending("infected!0", 4, town) == Approx(0.001 * 0.25 * std::pow(0.85, 4)).margin(3e-9));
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
