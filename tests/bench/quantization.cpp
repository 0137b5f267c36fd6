#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "tests/bench/benchmarks.h"
#include "tests/bench/checks.h"
#include "tests/bench/measure.h"
#include "tests/bench/workloads.h"

namespace tessera::bench {

namespace {

double meanDistance(const Ending& a, const Ending& b) {
    std::vector<double> distances;
    std::ranges::transform(a.values, b.values, std::back_inserter(distances),
                           [](double x, double y) { return std::abs(x - y); });
    return meanOf(distances);
}

/// Throws unless a run ends much nearer to the exact run's end than the initial values are.
void expectToFollow(const std::string& what, const Ending& run, const Ending& exact, const Ending& start) {
    const double share = meanDistance(run, exact) / meanDistance(start, exact);
    expect(share < 0.25, fmt::format("{}: its error is {} of the exact run's change", what, share));
}

/// `step` is the time for -c.
void compareQuanta(const std::string& name, const std::string& model, const std::string& stop,
                   const std::string& quantum, const std::string& step) {
    const std::array<std::string, 4> flags{"", quantum + " -c" + step, quantum + " -c auto", quantum + " --look-ahead"};
    const Ending start = endOf(model, "-t0");
    const Ending exact = endOf(model, stop);
    std::array<Time, 4> lastRounds{exact.lastRound};
    for (std::size_t i = 1; i < flags.size(); ++i) {
        const Ending ending = endOf(model, stop + ' ' + flags[i]);
        expectToFollow(name + ' ' + flags[i], ending, exact, start);
        expect(ending.statistics.outputs < exact.statistics.outputs, name + ": the quantum saves no output");
        lastRounds[i] = ending.lastRound;
    }
    // A shared machine has slow spells, so each run is compared with the exact run that was timed in the same turn.
    const std::size_t fewestTurns = measuresOnce() ? 1 : 11;
    const double leastSeconds = measuresOnce() ? 0 : 30;
    std::array<std::vector<double>, 4> figures;
    for (double spent = 0; figures[0].size() < fewestTurns || spent < leastSeconds;) {
        for (std::size_t i = 0; i < flags.size(); ++i) {
            const double taken =
                costOfRun(fmt::format("{} {} {} --threads 1", model, stop, flags[i]), lastRounds[i]).seconds;
            figures[i].push_back(i == 0 ? taken : taken / figures[0].back());
            spent += taken;
        }
    }
    const auto median = [&](std::size_t i) {
        std::ranges::sort(figures[i]);
        return figures[i][figures[i].size() / 2];
    };
    fmt::print(
        "{:<12} exact {:.2f} s; {} takes {:.2f} times that with -c{}, {:.2f} with -c auto, {:.2f} with look-ahead\n",
        name, median(0), quantum, median(1), step, median(2), median(3));
}

}  // namespace

void quantization(const Choice& choice) {
    leaps(choice);
    if (!choice.workload.empty()) {
        return;
    }
    const std::string pond =
        squareModel("pond", 1000, "border : wrapped neighbors : vonNeumann initialRange : (450,450)..(549,549) 100",
                    "rule : { self + sum(n - self for n) * 0.2 } 100 { t }");
    compareQuanta("pond", pond, "-t200s", "-q0.01", "100ms");
    compareQuanta("heart", variantOf("heart", "[heart] dim : (50,50)"), "-t78s", "-q1", "5ms");
    compareQuanta("heart-noble", heart(150, 0).model, "-t200ms", "-q0.1", "0.1ms");
    compareQuanta("watershed", variantOf("watershed", ""), "-t10min", "-q0.05", "1s");
    compareQuanta("large valley", watershed(500, 0, 0).model, "-t10min", "-q0.05", "1s");
    compareQuanta("fia", variantOf("fia", ""), "-t10s", "-q0.1", "10ms");
    for (const bool oneHotCell : {true, false}) {
        const Workload rod = diffusion(100'000, 100, oneHotCell);
        const std::string flags = rod.flags.substr(0, rod.flags.find(" -q"));
        const std::string qss = flags + " -q0.003";
        const std::string euler = flags + " --integrator euler --step 0.25s";
        const Ending byQss = endOf(rod.model, qss);
        const Ending byEuler = endOf(rod.model, euler);
        expectCells("the rod by QSS1, against Euler's method", byQss.values, byEuler.values, 0.05);
        fmt::print("rod of 100,000 cells, {}: QSS1 -q0.003 {:.3f} s; Euler at 0.25 s {:.3f} s\n",
                   oneHotCell ? "one hot" : "all at random", secondsToRun(rod.model + ' ' + qss, byQss.lastRound),
                   secondsToRun(rod.model + ' ' + euler, byEuler.lastRound));
    }
}

}  // namespace tessera::bench
