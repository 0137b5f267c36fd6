#include <filesystem>
#include <fstream>

#include <fmt/format.h>

#include "engine/simulation/flags/run_flags.h"
#include "tests/bench/benchmarks.h"
#include "tests/bench/checks.h"
#include "tests/bench/measure.h"
#include "tests/bench/workloads.h"
#include "tests/support/launcher.h"

namespace tessera::bench {

namespace {

double secondsFor(const Workload& workload) {
    return secondsToRun(workload.model + ' ' + workload.flags, checkedEndOf(workload).lastRound);
}

}  // namespace

void memory(const Choice& /*choice*/) {
    for (const std::string delay : {"transport", "inertial"}) {
        const auto peak = [&](int side) {
            std::ofstream("noise.ma") << fmt::format(
                "[top] components : c [c] type : cell dim : ({0},{0}) delay : {1} border : wrapped neighbors : "
                "vonNeumann(1) localTransition : r\n"
                "[r] rule : {{ ((-1,0) + (0,-1) + (0,0) + (0,1) + (1,0)) * 0.2 }} 1 {{ time > 0 }} rule : {{ "
                "uniform(0, 1000) }} 1 {{ t }}",
                side, delay);
            return costOfRun("noise.ma -t10ms --engine native", Time::fromMilliseconds(10), false).peakBytes;
        };
        const double fixed = peak(10);
        const double million = peak(1000);
        const CommandCost counted = costOf(TESSERA_PROGRAM, "run noise.ma -t10ms --engine native --stats -", false);
        expectNear("the outputs of a million cells in ten steps", statistic(counted.printed, "outputs"), 1e7, 1e3);
        fmt::print("heat, {}: {:.0f} MB for 100 cells; {:.1f} bytes for each of a million; {:.2f} GB for 100 million\n",
                   delay, fixed / 1e6, (million - fixed) / 1e6, peak(10'000) / 1e9);
    }
}

void scaling(const Choice& /*choice*/) {
    const double base = secondsFor(heat(1000, 100));
    const double longer = secondsFor(heat(1000, 1000));
    fmt::print(
        "heat, a million cells for 100 steps, {:.2f} s: ten times the steps {:.1f} times that; the cells {:.1f}\n",
        base, longer / base, secondsFor(heat(3162, 100)) / base);
    const double small = secondsFor(fire(632, false));
    fmt::print("fire, 400,000 cells, {:.2f} s: ten times the cells {:.1f} times that\n", small,
               secondsFor(fire(2000, false)) / small);
}

void startUp(const Choice& /*choice*/) {
    const Workload small = life(20, 100);
    const double version = bestOf(30, [] { return costOf(TESSERA_PROGRAM, "--version", false).seconds; });
    const Time lastRound = checkedEndOf(small).lastRound;
    const double run = bestOf(30, [&] { return costOfRun(small.model + ' ' + small.flags, lastRound, false).seconds; });
    fmt::print("20 x 20 Life for 100 steps: {:.1f} ms, {:.1f} times --version\n", run * 1e3, run / version);
}

void ranks(const Choice& /*choice*/) {
    // A run on ranks always counts its work, so asking for the counts costs nothing.
    const auto costOn = [](int count, const Workload& workload) {
        return costOf("env",
                      fmt::format("{} -n {} {} run --threads 1 -s --stats - {} {}",
                                  test::localLauncher(std::filesystem::current_path()), count, TESSERA_PROGRAM,
                                  workload.model, workload.flags),
                      false);
    };
    for (const auto& [side, steps] : {std::pair{300, 1000}, {5000, 15}}) {
        const Workload tissue = heart(side, steps);
        const CommandCost one = costOn(1, tissue);
        const CommandCost two = costOn(2, tissue);
        for (const CommandCost* run : {&one, &two}) {
            expectLastRound(*run, simulation::RunFlags::parse(tissue.flags).spec().stop);
        }
        const double activity = statistic(one.printed, "activity");
        expect(activity > 0, "the heart has not changed");
        expectNear("the activity on two ranks", statistic(two.printed, "activity"), activity, 1e-7 * activity);
        expectNear("the outputs on two ranks", statistic(two.printed, "outputs"), statistic(one.printed, "outputs"));
        fmt::print(
            "heart, {0} x {0}: one rank {1:.2f} s and {2:.0f} MB; two are {3:.2f} times as fast, each with {4:.0f}% of "
            "the memory\n",
            side, one.seconds, one.peakBytes / 1e6, one.seconds / two.seconds, 100 * two.peakBytes / one.peakBytes);
    }
    // With so few rows, every cell is on a border.
    for (const int columns : {2, 20'000}) {
        const int rounds = columns == 2 ? 300'000 : 500;
        std::ofstream("band.ma") << fmt::format(
            "[top] components : c [c] type : cell dim : (2,{}) neighbors : vonNeumann localTransition : r [r] rule : "
            "{{ (0,0) + 1 }} 1 {{ t }}",
            columns);
        const CommandCost band = costOn(2, {"", "band.ma", fmt::format("-t{}ms", rounds), {}});
        expectNear("the outputs of the band", statistic(band.printed, "outputs"), 2.0 * columns * rounds);
        const double seconds = band.seconds - costOn(2, {"", "band.ma", "-t0", {}}).seconds;
        fmt::print("a border of {} cells: {:.1f} microseconds a round\n", columns, seconds / rounds * 1e6);
    }
}

}  // namespace tessera::bench
