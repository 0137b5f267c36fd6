#include <fstream>

#include <fmt/format.h>

#include "engine/simulation/flags/run_flags.h"
#include "tests/bench/benchmarks.h"
#include "tests/bench/checks.h"
#include "tests/bench/measure.h"
#include "tests/bench/workloads.h"

namespace tessera::bench {

namespace {

/// Times a workload in Tessera and by hand, prints the comparison, and returns Tessera's time.
double compare(const Workload& workload) {
    const std::string arguments = workload.model + ' ' + workload.flags;
    const Ending ending = endOf(workload.model, workload.flags);
    const double ours = secondsToRun(arguments, ending.lastRound);
    const double paired = secondsToRun(arguments, ending.lastRound, 2);
    std::vector<double> expected;
    const double theirs = bestOf(2, [&] { return secondsOf([&] { expected = workload.baseline(); }); });
    expectCells(workload.name, ending.values, expected, workload.tolerance);
    fmt::print(
        "{:<15} {:5.2f} s, hand-written {:5.2f} s: ratio {:.2f}; {:.2f} ns an evaluation; two threads {:.2f} times as "
        "fast\n",
        workload.name, ours, theirs, ours / theirs, ours * 1e9 / static_cast<double>(ending.statistics.evaluations),
        ours / paired);
    return ours;
}

/// CD++ cannot hold the large models, so it gets a small one, in its own syntax.
void timeCdpp(const std::string& program, const Workload& workload) {
    costOf(TESSERA_PROGRAM, "translate " + workload.model + " -o plain.ma");
    const double evaluations = static_cast<double>(endOf("plain.ma", workload.flags).statistics.evaluations);
    const std::string stop =
        formatTime(std::min(simulation::RunFlags::parse(workload.flags).spec().stop, Time::fromSeconds(3e6)));
    constexpr int patience = 60;
    bool ran = true;
    const double seconds = secondsOf([&] {
        try {
            costOf("timeout", fmt::format("-s KILL {} {} -mplain.ma -t{}", patience, program, stop));
        } catch (const std::runtime_error&) {
            ran = false;
        }
    });
    fmt::print("{:<15} CD++, on a small grid: {}\n", workload.name,
               ran                   ? fmt::format("{:.0f} ns an evaluation", seconds * 1e9 / evaluations)
               : seconds >= patience ? fmt::format("no answer in {} s", patience)
                                     : "it does not run the model");
}

/// Times Golly on the random soup that life() has written.
void timeGolly(int side, int steps, double ours) {
    if (std::system("command -v bgolly >/dev/null") != 0) {
        fmt::print("{:<15} bgolly is not installed\n", "life");
        return;
    }
    std::ifstream cells("life.map");
    std::ofstream soup("soup.rle");
    soup << fmt::format("#CXRLE Pos=-{0},-{0}\nx = {1}, y = {1}, rule = B3/S23:T{1},{1}\n", side / 2, side);
    for (int cell = 1, alive = 0; cells >> alive; ++cell) {
        soup << (alive == 1 ? "o" : "b") << (cell == side * side ? "!\n" : cell % side == 0 ? "$\n" : "");
    }
    soup.close();
    const double theirs =
        bestOf(2, [=] { return costOf("bgolly", fmt::format("-q -q -m {} soup.rle", steps)).seconds; });
    // Without -q, the last line is the generation and its population, with commas between thousands.
    std::string report = costOf("bgolly", fmt::format("-m {0} -i {0} soup.rle", steps)).printed;
    std::erase(report, ',');
    const auto living = std::ranges::count(endOf("life.ma", fmt::format("-t{}ms", steps)).values, 1.0);
    expect(report.ends_with(fmt::format("{}: {}\n", steps, living)),
           fmt::format("bgolly should end with {} living cells:\n{}", living, report));
    fmt::print("{:<15} {:5.2f} s, bgolly       {:5.2f} s: ratio {:.2f}\n", "life", ours, theirs, ours / theirs);
}

void compareModels(std::string_view name, const std::string& model, std::string_view otherName,
                   const std::string& other, Time stop) {
    const double ours = secondsToRun(model + " -t" + formatTime(stop), stop);
    const double theirs = secondsToRun(other + " -t" + formatTime(stop), stop);
    fmt::print("{:<15} {:5.2f} s, {:<12} {:5.2f} s: ratio {:.2f}\n", name, ours, otherName, theirs, ours / theirs);
}

/// An epidemic of three shares in each cell, as a tuple and as ports.
void compareTuples() {
    const std::string space = "border : wrapped neighbors : vonNeumann ";
    const std::string tuples =
        squareModel("tuples", 500, space + "initialValue : [0.99, 0.01, 0]",
                    "let : caught { 0.02 * self!0 * sum(n!1 for n) }\n"
                    "rule : { [self!0 - caught, 0.98 * self!1 + caught, self!2 + 0.02 * self!1] } 1 { t }");
    const std::string ports = squareModel(
        "ports", 500, space + "neighborPorts : ill well initialValue : 0.99 initialPortValue : ill 0.01 well 0",
        "let : caught { 0.02 * self * sum(n~ill for n) }\n"
        "rule : { ~out := self - caught; ~ill := 0.98 * self~ill + caught; ~well := self~well + 0.02 * self~ill; } 1 { "
        "t }");
    const std::vector<double> susceptible = endOf(tuples, "-t100ms").values;
    expectCells("the epidemic as tuples, against ports", susceptible, endOf(ports, "-t100ms").values);
    expect(meanOf(susceptible) < 0.5, "the epidemic has not spread");
    compareModels("tuples", tuples, "as ports", ports, Time::fromMilliseconds(500));
}

void compareDraws() {
    const auto stencil = [](const std::string& name, const std::string& source, const std::string& keys) {
        std::string model = squareModel(name, 1000, "border : wrapped neighbors : vonNeumann " + keys,
                                        "rule : { (self + sum(n for n)) * 0.2 + " + source + " } 1 { t }");
        expectNear(name + ": the mean after 300 steps", meanOf(endOf(model, "-t300ms").values), 150, 0.05);
        return model;
    };
    const std::string steady = stencil("steady", "0.5", "");
    for (const std::string generator : {"philox4x32", "philox4x64"}) {
        compareModels(generator, stencil("drawing", "random", "generator : " + generator), "with no draw", steady,
                      Time::fromMilliseconds(300));
    }
}

}  // namespace

void speed(const Choice& choice) {
    bool found = false;
    const auto wanted = [&](std::string_view name) {
        found = found || name.starts_with(choice.workload);
        return name.starts_with(choice.workload);
    };
    const auto run = [&](std::string_view name, const std::function<Workload()>& large,
                         const std::function<Workload()>& small = {}) {
        if (!wanted(name)) {
            return;
        }
        const double seconds = compare(large());
        if (name == "life") {
            timeGolly(1000, 2000, seconds);
        }
        if (small && !choice.cdpp.empty()) {
            timeCdpp(choice.cdpp, small());
        }
    };
    run("heat", [] { return heat(1000, 2000); }, [] { return heat(100, 20); });
    run("large heat", [] {
        Workload large = heat(4000, 400);
        large.name = "large heat";
        return large;
    });
    run("life", [] { return life(1000, 2000); }, [] { return life(100, 20); });
    run("watershed", [] { return watershed(1000, 600, 0); }, [] { return watershed(50, 20, 0); });
    run("watershed -q", [] { return watershed(1000, 600, 0.01); });
    run("heart", [] { return heart(300, 400); }, [] { return heart(50, 20); });
    run("fire", [] { return fire(2000, false); }, [] { return fire(100, false); });
    run("fire-hexagonal", [] { return fire(2000, true); });
    run("diffusion", [] { return diffusion(100'000, 1); });
    run("timed epidemic", [] { return timedEpidemic(1000, 12); });
    if (wanted("untuned")) {
        std::ranges::for_each(untunedStencils(), [](const Workload& workload) { compare(workload); });
    }
    if (wanted("tuples")) {
        compareTuples();
    }
    if (wanted("random")) {
        compareDraws();
    }
    if (!found) {
        throw std::runtime_error("no workload's name starts with " + choice.workload);
    }
}

}  // namespace tessera::bench
