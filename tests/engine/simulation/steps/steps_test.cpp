#include <numeric>

#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/random_models.h"

namespace tessera::test {

namespace {

/// No cell sleeps in a run whose wake-ups are watched.
struct WakeUpCounter : simulation::Observer {
    [[nodiscard]] bool wantsWakeUps() const override { return true; }
    void wakeUps(Time /*time*/, model::ComponentId /*space*/, std::span<const CellIndex> cells) override {
        count += cells.size();
    }

    std::size_t count = 0;
};

std::string summaryOf(const simulation::Simulation& run, Time stop) {
    const simulation::Statistics& counts = run.statistics();
    return run.error() ? "fails"
                       : fmt::format("{:x}: {} evaluations, {} rounds, {} wake-ups", run.digest(stop),
                                     counts.evaluations, counts.rounds, counts.wakeUps);
}

std::uint64_t firingsOf(const simulation::Simulation& run) {
    const auto counts = run.firingCounts();
    return std::accumulate(counts.begin(), counts.end(), std::uint64_t{0});
}

}  // namespace

TEST_CASE("-c auto steps by the rule's own delay, for as long as a value moves") {
    const std::string ramp = "rule : { self + 0.375 } { if(self < 1, 10, 20) } { self < 3 } rule : { self } 10 { t }";
    const Outcome outcome = run("", ramp, 1e6, settingsOf("-q1 -c auto"));
    CHECK(outcome.outputs == "30 (0,0) 1.125; 90 (0,0) 2.25; 130 (0,0) 3");
    CHECK(outcome.statistics.evaluations == 9);
    CHECK(run("", ramp, 1e6, settingsOf("-q1 -c never")).outputs.empty());
    CHECK(run("", ramp, 1e6, settingsOf("-c auto")).outputs == run("", ramp, 1e6).outputs);
}

TEST_CASE("a cell whose step changes nothing sleeps, and its steps are still counted") {
    const auto model = loadValid({{"m.ma", cellModel("dim : (1,100) neighbors : (0,-1) (0,0) initialRange : (0,0) 5",
                                                     "rule : 5 10 { (0,-1) = 5 } rule : { self } 10 { t }")}});
    for (const std::string engine : {"interpreter", "native"}) {
        simulation::RunSettings settings = settingsOf("-q1 -c10ms");
        settings.engine = engine == "native" ? rules::Engine::Native : rules::Engine::Interpreter;
        simulation::Simulation run(model, settings);
        run.runUntil(Time::fromSeconds(10));
        CHECK(run.statistics().outputs == 99);
        CHECK(run.statistics().evaluations == 100 * 1001);
        CHECK(run.statistics().wakeUps == 100 * 1001);
        CHECK(run.statistics().rounds == 1001);
        CHECK(firingsOf(run) < 300);
    }
}

TEST_CASE("sleeping changes no value and no count of generated models") {
    const Time stop = Time::fromMilliseconds(200);
    int slept = 0;
    for (unsigned seed = 0; seed < 200; ++seed) {
        RandomModels source(seed, false);
        const std::string text = source.model();
        const std::string flags = source.flags() + (seed % 2 == 0 ? " -c10ms" : " -c7ms");
        if (flags.find("--integrator") != std::string::npos || flags.find("--look-ahead") != std::string::npos) {
            continue;
        }
        INFO("seed " << seed << ", " << flags << '\n' << text);
        const auto model = loadValid(RandomModels::filesOf(text));
        WakeUpCounter counter;
        simulation::Simulation awake(model, settingsOf(flags), {&counter});
        simulation::Simulation asleep(model, settingsOf(flags));
        awake.runUntil(stop);
        asleep.runUntil(stop);
        CHECK(summaryOf(asleep, stop) == summaryOf(awake, stop));
        slept += firingsOf(asleep) < firingsOf(awake) ? 1 : 0;
    }
    CHECK(slept > 20);
}

TEST_CASE("a cell that looks ahead wakes to emit and at its horizons, and a log has just those") {
    // The horizons are 32, 64 and 128 steps, and the value crosses at the 400th.
    WakeUpCounter counter;
    simulation::Simulation run(
        loadValid({{"m.ma", cellModel("arithmetic : standard", "rule : { self + 0.0025 } 10 { t }")}}),
        settingsOf("-q1 --look-ahead"), {&counter});
    run.runUntil(Time::fromSeconds(4));
    CHECK(run.statistics().outputs == 1);
    CHECK(run.statistics().evaluations == 5);
    CHECK(run.statistics().rounds == 5);
    CHECK(run.statistics().lookAheadEvaluations == 396);
    CHECK(counter.count == 5);
}

}  // namespace tessera::test
