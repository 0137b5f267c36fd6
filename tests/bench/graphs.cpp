#include <fstream>
#include <random>

#include <fmt/format.h>
#include <fmt/os.h>

#include "engine/base/system/parallel.h"
#include "engine/simulation/simulation.h"
#include "tests/bench/baselines.h"
#include "tests/bench/benchmarks.h"
#include "tests/bench/checks.h"
#include "tests/bench/measure.h"

namespace tessera::bench {
namespace {

constexpr int mixingSteps = 100;

/// Directed edges with random weights, from cells that are at most `reach` places away.
void writeGraph(int cells, int edges, int reach) {
    std::mt19937 random(1);  // NOLINT(*-msc*)
    auto cellTable = fmt::output_file("cells.csv");
    auto edgeTable = fmt::output_file("edges.csv");
    cellTable.print("name,out\n");
    edgeTable.print("from,to,weight\n");
    for (int cell = 0; cell < cells; ++cell) {
        cellTable.print("c{},{}\n", cell, random() % 1000);
        for (std::set<std::size_t> steps; std::ssize(steps) < edges;) {
            if (const auto [step, added] = steps.insert(1 + random() % (reach - 1)); added) {
                edgeTable.print("c{},c{},0.0{}\n", (cell + *step) % cells, cell, 100 + random() % 820);
            }
        }
    }
    std::ofstream("graph.ma")
        << "[top] components : c [c] type : cell lattice : graph cells : cells.csv edges : edges.csv\n"
           "arithmetic : standard localTransition : r\n"
           "[r] rule : { 0.5 * self + sum(weight(n) * n for n) } 1 { t }\n";
}

CommandCost costOfGraph() {
    return costOfRun(fmt::format("graph.ma -t{}ms --threads 1", mixingSteps), Time::fromMilliseconds(mixingSteps));
}

/// Compares Tessera with the hand-written loop. Tessera's time leaves out loading, but includes compiling the rules.
void compareWithLoop(const char* kind) {
    const auto model = model::loadModel("graph.ma", {}).model;
    const CellGraph& graph = *model->spaces[0].lattice.graph();
    std::vector<double> ours;
    std::vector<double> theirs;
    const auto run = [&](unsigned threads) {
        return bestOf(3, [&] {
            return secondsOf([&] {
                withThreads(threads, [&] {
                    simulation::Simulation simulation(model, {});
                    simulation.runUntil(Time::fromMilliseconds(mixingSteps));
                    simulation.copyPlane(0, 0, {}, ours);
                });
            });
        });
    };
    const double paired = run(2);
    const std::vector<double> ofTwoThreads = ours;
    const double alone = run(1);
    expectCells("the graph on two threads", ofTwoThreads, ours);
    const double loop = bestOf(3, [&] {
        theirs = graph.fields[0].values.values;
        return secondsOf([&] {
            mixingLoop(theirs, graph.sources.starts, graph.sources.cells, graph.columns[0].ofEdges.values, mixingSteps);
        });
    });
    if (!std::ranges::equal(ours, theirs, [](double a, double b) { return std::abs(a - b) <= 1e-6 * (1 + b); })) {
        throw std::runtime_error("the graph's cells differ from those of the hand-written loop");
    }
    fmt::print(
        "a million cells with ten edges from {} cells, {} steps: {:.2f} s, hand-written {:.2f} s: ratio {:.2f}; two "
        "threads {:.2f} times as fast\n",
        kind, mixingSteps, alone, loop, alone / loop, alone / paired);
}

}  // namespace

void graphs(const Choice& /*choice*/) {
    constexpr int million = 1'000'000;
    constexpr int near = 2000;
    writeGraph(million / 10, 10, near);
    const CommandCost small = costOfGraph();
    writeGraph(million, 20, near);
    const CommandCost denser = costOfGraph();
    writeGraph(million, 10, near);
    const CommandCost usual = costOfGraph();
    fmt::print(
        "a million cells with ten edges, from their CSV files: {:.1f} s and {:.0f} MB at the peak; each further edge "
        "takes {:.1f} bytes\n",
        usual.seconds, usual.peakBytes / 1e6, (denser.peakBytes - usual.peakBytes) / (10.0 * million));
    fmt::print("that is {:.1f} times the time and {:.1f} times the memory of a tenth as many\n",
               usual.seconds / small.seconds, usual.peakBytes / small.peakBytes);
    compareWithLoop("near");
    writeGraph(million, 10, million);
    compareWithLoop("any");
}

}  // namespace tessera::bench
