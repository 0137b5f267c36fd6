#include <fstream>

#include <fmt/format.h>

#include "engine/base/system/parallel.h"
#include "engine/simulation/simulation.h"
#include "tests/bench/benchmarks.h"
#include "tests/bench/checks.h"
#include "tests/bench/crowd_loop.h"
#include "tests/bench/measure.h"
#include "tests/bench/workloads.h"

// The cost of measures, of fluxes and of moves.
namespace tessera::bench {

namespace {

/// A model with its flags, and the time of its last round.
struct TimedRun {
    std::string arguments;
    Time lastRound;

    [[nodiscard]] double seconds() const {
        return costOfRun(arguments + " --engine native --threads 1", lastRound).seconds;
    }
    /// The value of a measure, as the run prints it.
    [[nodiscard]] double measure(const std::string& name) const {
        return statistic(costOf(TESSERA_PROGRAM, "run " + arguments + " --stats -").printed, name);
    }
};

/// Times two pieces of work in turns, for at least four turns and twenty seconds.
void printRatio(const std::string& name, const std::function<double()>& work, const std::function<double()>& baseline) {
    double own = HUGE_VAL;
    double other = HUGE_VAL;
    for (int turn = 0; measuresOnce() ? turn < 1 : turn < 4 || turn * (own + other) < 20; ++turn) {
        own = std::min(own, work());
        other = std::min(other, baseline());
    }
    fmt::print("{:<56} {:5.2f} s and {:5.2f} s: ratio {:.2f}\n", name, own, other, own / other);
}

void printRatio(const std::string& name, const TimedRun& run, const TimedRun& baseline) {
    printRatio(name, [&] { return run.seconds(); }, [&] { return baseline.seconds(); });
}

void timeHeat() {
    const auto heatAs = [&](const std::string& name, const std::string& keys, const std::string& rules) {
        return TimedRun{
            squareModel(name, 1000,
                        "border : wrapped neighbors : vonNeumann(1) initialValue : { 1000 * random } " + keys, rules) +
                " -t4000ms",
            Time::fromMilliseconds(4000)};
    };
    const std::string rule = "rule : { ((-1,0) + (0,-1) + (0,0) + (0,1) + (1,0)) * 0.2 } 1 { t }";
    const std::string measured =
        "\n[measures] measure : heat { sum(x for x in c) } measure : hottest { max(x for x in c) }";
    const TimedRun plain = heatAs("rule", "", rule);
    const TimedRun summed = heatAs("summed", "", rule + measured + " measure : held { integral(heat) }");
    const TimedRun flux = heatAs("flux", "every : 1ms", "flux : out { 200 * (self - n) }" + measured);
    const double start = TimedRun{"flux.ma -t0", Time()}.measure("heat");
    expectNear("the integral of the heat", summed.measure("held"), 4 * start, 1e-6 * start);
    expectNear("the hottest cell of the flux", flux.measure("hottest"), summed.measure("hottest"), 1e-4);
    const double drift = std::abs(flux.measure("heat") / start - 1);
    expect(drift < 1e-12, "the flux has not kept its total");
    printRatio("heat with a sum at each step, and without", summed, plain);
    printRatio("heat as a flux, and as a rule", flux, plain);
}

void measureDrift() {
    const auto spaces = std::to_array<std::pair<std::string, std::string>>(
        {{"squares", "dim : (200,200) neighbors : vonNeumann(1)"},
         {"hexagons", "dim : (200,200) lattice : hexagonal"},
         {"triangles", "dim : (200,200) lattice : triangular"},
         {"districts", "lattice : graph cells : " TESSERA_SOURCE_DIR "/models/districts/districts.geojson"}});
    for (const auto& [name, keys] : spaces) {
        std::ofstream("drift.ma")
            << "[top] components : c [c] type : cell localTransition : r every : 1s " << keys
            << "\ninitialValue : { 1000 * random } [r] flux : out { 0.05 * (self - n) }\n"
               "[measures] measure : heat { sum(x for x in c) } measure : hottest { max(x for x in c) }\n";
        const TimedRun run{"drift.ma -t10000s", {}};
        const double drift = std::abs(run.measure("heat") / TimedRun{"drift.ma -t0", {}}.measure("heat") - 1);
        expect(drift < 1e-12 && run.measure("hottest") < 600,
               "the flux has not spread the heat and kept it on " + name);
        fmt::print("over 10,000 steps on {}, a flux keeps its total to {:.1e}\n", name, drift);
    }
}

void timeCountingFire() {
    constexpr int side = 1500;
    constexpr int readings = 1000;
    const std::string text = contentOf(fire(side, false).model);
    const Time end = endOf("fire/large.ma", "-t100d").lastRound;
    const auto timeOf = [&](const std::string& model) {
        std::ofstream("fire/timed.ma") << model;
        simulation::RunSettings settings;
        settings.engine = rules::Engine::Native;
        simulation::Simulation run(model::loadModel("fire/timed.ma", {}).model, settings);
        std::vector<double> counts;
        const double seconds = secondsOf([&] {
            withThreads(1, [&] {
                for (int reading = 1; reading <= readings; ++reading) {
                    run.runUntil(Time::fromTicks(end.ticks() * reading / readings));
                    counts = run.measures();
                }
            });
        });
        expectNear("the fire's outputs", static_cast<double>(run.statistics().outputs), side * side - 1);
        expectNear("the burnt cells", counts.empty() ? side * side : counts[0], side * side);
        return seconds;
    };
    const auto plain = [&] { return timeOf(text.substr(0, text.find("[measures]"))); };
    printRatio("a fire whose count is read 1,000 times, and without", [&] { return timeOf(text); }, plain);
    printRatio(
        "the same with a stop that reads it at each instant", [&] { return timeOf(text + "stop : { burnt < 0 }"); },
        plain);
}

void timeCrowd() {
    constexpr int side = 578;
    constexpr int steps = 600;
    const std::string model = variantOf("crowd", "");
    std::string text = contentOf(model);
    const std::string plan = "attribute : plan floor.png nearest";
    std::ofstream(model) << text.replace(
        text.find(plan), plan.size(),
        fmt::format("dim : ({0},{0}) attribute : plan {{ if(cellPos(1) = {0} - 1, 128, 255) }}", side));
    const TimedRun crowd{fmt::format("{} -t{}ms", model, 300 * steps), Time::fromMilliseconds(300 * steps)};
    const double inside = crowd.measure("inside");
    expectNear("the people at first", inside + crowd.measure("outside"), 100'000, 1000);
    printRatio(
        "100,000 people, and a hand-written loop", [&] { return crowd.seconds(); },
        [&] {
            return secondsOf([&] {
                expectNear("the people inside", inside, static_cast<double>(crowdLoop(side, 0.3, steps)), 2000);
            });
        });
}

}  // namespace

void measures(const Choice& /*choice*/) {
    timeHeat();
    measureDrift();
    timeCountingFire();
    timeCrowd();
}

}  // namespace tessera::bench
