#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "tests/bench/benchmarks.h"
#include "tests/bench/measure.h"
#include "tests/bench/workloads.h"

namespace tessera::bench {

namespace {

/// `step` is the time for -c.
void compareQuanta(std::string_view name, const std::string& run, const std::string& quantum, const std::string& step) {
    const std::array<std::string, 4> flags{"", quantum + " -c" + step, quantum + " -c auto", quantum + " --look-ahead"};
    // A shared machine has slow spells. So each run is judged against the exact one of its own turn.
    constexpr std::size_t fewestTurns = 11;
    constexpr double leastSeconds = 30;
    std::array<std::vector<double>, 4> figures;
    for (double spent = 0; figures[0].size() < fewestTurns || spent < leastSeconds;) {
        for (std::size_t i = 0; i < flags.size(); ++i) {
            const double taken =
                costOf(TESSERA_PROGRAM, fmt::format("run {} {} --threads 1", run, flags[i]), true).seconds;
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

void quantization(const Choice& /*choice*/) {
    const std::string pond =
        squareModel("pond", 1000, "border : wrapped neighbors : vonNeumann initialRange : (450,450)..(549,549) 100",
                    "rule : { self + sum(n - self for n) * 0.2 } 100 { t }");
    compareQuanta("pond", pond + " -t200s", "-q0.01", "100ms");
    compareQuanta("heart", variantOf("heart", "[heart] dim : (50,50)") + " -t78s", "-q1", "5ms");
    compareQuanta("heart-noble", heart(150, 0).model + " -t200ms", "-q0.1", "0.1ms");
    compareQuanta("watershed", variantOf("watershed", "") + " -t10min", "-q0.05", "1s");
    compareQuanta("large valley", watershed(500, 0, 0).model + " -t10min", "-q0.05", "1s");
    compareQuanta("fia", variantOf("fia", "") + " -t10s", "-q0.1", "10ms");
    for (const bool oneHotCell : {true, false}) {
        const Workload rod = diffusion(100'000, 100, oneHotCell);
        const std::string run = rod.model + ' ' + rod.flags.substr(0, rod.flags.find(" -q"));
        fmt::print("rod of 100,000 cells, {}: QSS1 -q0.003 {:.3f} s; Euler at 0.25 s {:.3f} s\n",
                   oneHotCell ? "one hot" : "all at random", secondsToRun(run + " -q0.003"),
                   secondsToRun(run + " --integrator euler --step 0.25s"));
    }
}

}  // namespace tessera::bench
