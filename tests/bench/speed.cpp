#include <fmt/format.h>

#include "engine/simulation/simulation.h"
#include "tests/bench/baselines.h"
#include "tests/bench/benchmarks.h"
#include "tests/bench/measure.h"

namespace tessera::bench {
namespace {

using simulation::Simulation;

constexpr int side = 1000;
constexpr double cells = double{side} * side;
constexpr int heatSteps = 100;

/// The first step makes noise, so that every cell changes in every later step.
std::string heatModel(std::string_view delay) {
    return fmt::format(R"([top] components : heat
[heat] type : cell  dim : ({0},{0})  arithmetic : standard  delay : {1}  border : wrapped
neighbors : (-1,0) (0,-1) (0,0) (0,1) (1,0)  localTransition : conduct
[conduct]
rule : {{ ((-1,0) + (0,-1) + (0,0) + (0,1) + (1,0)) * 0.2 }} 1 {{ time > 0 }}
rule : {{ uniform(0, 1000) }} 1 {{ t }})",
                       side, delay);
}

void measureHeatMemory(std::string_view delay) {
    const double bytes =
        peakBytesOf([&] { Simulation(loadText(heatModel(delay)), {}).runUntil(Time::fromMilliseconds(10)); });
    fmt::print("heat, {}: {:.1f} bytes a cell\n", delay, bytes / cells);
}

void measureHeatSpeed(std::string_view delay) {
    const auto model = loadText(heatModel(delay));
    std::vector<double> start;
    std::vector<double> ours;
    std::vector<double> theirs;
    const double tessera = bestOf(3, [&] {
        Simulation simulation(model, {});
        simulation.runUntil(Time::fromMilliseconds(1));
        simulation.copyPlane(0, 0, {}, start);
        const double seconds = secondsOf([&] { simulation.runUntil(Time::fromMilliseconds(1 + heatSteps)); });
        simulation.copyPlane(0, 0, {}, ours);
        return seconds;
    });
    const double loop = bestOf(5, [&] {
        theirs = start;
        return secondsOf([&] { heatLoop(theirs, side, heatSteps); });
    });
    // A change within the tolerance is not sent, so the two differ by a few times that.
    if (!std::ranges::equal(ours, theirs, [](double a, double b) { return std::abs(a - b) < 1e-6; })) {
        throw std::runtime_error("Tessera and the hand-written loop disagree");
    }
    fmt::print("heat, {}: {:.2f} ns a cell and step; hand-written {:.2f} ns; ratio {:.1f}\n", delay,
               tessera / cells / heatSteps * 1e9, loop / cells / heatSteps * 1e9, tessera / loop);
}

/// The same fire on grids of several sizes, and longer ones on the largest. Time 0 evaluates every cell, and is left
/// out.
void measureFire(int gridSide, int minutes) {
    const auto model = loadText(fmt::format(R"([top] components : fire
[fire] type : cell  dim : ({0},{0})  arithmetic : standard  delay : inertial  initialCellsValue : spark.val
neighbors : (-1,0) (0,-1) (0,0) (0,1) (1,0)  localTransition : spread
[spread]
rule : 1 {{ 60000 + 7000 * (0,-1) + 3100 * (1,0) }} {{ (0,0) = 0 and trueCount > 0 and undefCount = 0 }}
rule : {{ (0,0) }} 0 {{ t }})",
                                            gridSide),
                                {{"spark.val", fmt::format("({0},{0}) = 1", gridSide / 2)}});
    std::uint64_t burnt = 0;
    const double seconds = bestOf(5, [&] {
        Simulation simulation(model, {});
        simulation.runUntil(Time());
        const double taken = secondsOf([&] { simulation.runUntil(Time::fromSeconds(minutes * 60)); });
        burnt = simulation.statistics().outputs;
        return taken;
    });
    fmt::print("fire, {0} x {0}, {1} min: {2} cells burnt in {3:.1f} ms; {4:.0f} ns a burnt cell\n", gridSide, minutes,
               burnt, seconds * 1e3, seconds / static_cast<double>(burnt) * 1e9);
}

/// Seconds for each evaluation of a rule that averages a cell and its neighbours, or with `sparse` of a fire.
double evaluationCost(std::string_view lattice, std::string_view sum, int count, bool sparse) {
    const std::string rules =
        sparse ? fmt::format(
                     "rule : 1 {{ 100 + 7 * ({}) }} {{ (0,0) = 0 and trueCount > 0 and undefCount = 0 }} rule : {{ "
                     "(0,0) }} 0 {{ t }}",
                     sum)
               : fmt::format("rule : {{ ((0,0) + {}) / {} }} 1 {{ time > 0 }} rule : {{ uniform(0, 1000) }} 1 {{ t }}",
                             sum, count + 1);
    const auto model = loadText(fmt::format(R"([top] components : c
[c] type : cell  lattice : {}  dim : (1000,1000)  arithmetic : standard  neighbors : vonNeumann(1)  {}
initialRange : (500,500) 1  localTransition : r [r] {})",
                                            lattice, sparse ? "delay : inertial" : "border : wrapped", rules));
    return bestOf(3, [&] {
        Simulation simulation(model, {});
        simulation.runUntil(Time::fromMilliseconds(1));
        const auto before = simulation.statistics().evaluations;
        const double seconds = secondsOf([&] { simulation.runUntil(Time::fromMilliseconds(sparse ? 40'000 : 30)); });
        return seconds / static_cast<double>(simulation.statistics().evaluations - before);
    });
}

}  // namespace

void lattices() {
    for (const bool sparse : {false, true}) {
        const double square = evaluationCost("square", "(0,1) + (-1,0) + (0,-1) + (1,0)", 4, sparse);
        const double hexagonal = evaluationCost("hexagonal", "[1] + [2] + [3] + [4] + [5] + [6]", 6, sparse);
        const double triangular = evaluationCost("triangular", "[1] + [2] + [3]", 3, sparse);
        fmt::print("lattices, {}: square {:.1f} ns an evaluation; hexagonal {:.2f} times that; triangular {:.2f}\n",
                   sparse ? "fire" : "heat", square * 1e9, hexagonal / square, triangular / square);
    }
}

void heatMemory() {
    measureHeatMemory("transport");
    measureHeatMemory("inertial");
}

void heatSpeed() {
    measureHeatSpeed("transport");
    measureHeatSpeed("inertial");
}

void fireFront() {
    measureFire(250, 120);
    measureFire(1000, 120);
    measureFire(1000, 480);
}

}  // namespace tessera::bench
