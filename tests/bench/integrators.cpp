#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "tests/bench/benchmarks.h"
#include "tests/bench/checks.h"
#include "tests/bench/cvode_front.h"
#include "tests/bench/measure.h"
#include "tests/bench/workloads.h"

namespace tessera::bench {

namespace {

using Ladder = std::pair<std::string_view, std::string_view>;
using ErrorOf = std::function<double(const std::vector<double>&)>;

/// tests/bench/integrators.gp plots these lines.
void printPoint(std::string_view model, std::string_view method, std::string_view setting, double seconds,
                double error) {
    fmt::print("{:<10} {:<14} {:<8} {:7.3f} s, error {:.3g}\n", model, method, setting, seconds, error);
}

/// Runs each ladder, which is an integrator with its quanta or steps. Returns the least time of a run whose error is
/// within `bound`. Throws if there is none, or if any run still has half of the error that there is at the start.
double climb(std::string_view name, const std::string& model, const std::string& flags,
             std::initializer_list<Ladder> ladders, const ErrorOf& errorOf, double bound) {
    double best = std::numeric_limits<double>::infinity();
    const double errorAtStart = errorOf(endOf(model, flags + " -t0").values);
    for (const auto& [method, settings] : ladders) {
        for (const std::string_view setting : splitWords(settings)) {
            const std::string all = fmt::format("{} --integrator {} {}{}", flags, method,
                                                method.ends_with("euler") ? "--step " : "-q", setting);
            Ending ending;
            double seconds = secondsOf([&] { ending = endOf(model, all); });
            const double error = errorOf(ending.values);
            // The program's start-up time matters only in a short run.
            constexpr double longRun = 2;
            seconds = seconds < longRun ? secondsToRun(fmt::format("{} {}", model, all), ending.lastRound) : seconds;
            printPoint(name, method, setting, seconds, error);
            expect(error < errorAtStart / 2, fmt::format("{} {} is far from the solution", name, all));
            best = error <= bound ? std::min(best, seconds) : best;
        }
    }
    expect(std::isfinite(best), fmt::format("no run of {} has an error within {}", name, bound));
    return best;
}

void front() {
    constexpr double rightSum = 7607.2;
    constexpr double bound = 2;
    const ErrorOf errorOf = [](const std::vector<double>& cells) {
        return std::abs(std::accumulate(cells.begin(), cells.end(), -rightSum));
    };
    const double ours = climb("front", variantOf("front", ""), "-t3s --set cells=10000 --set lastLit=1999",
                              {{"qss1", "1e-2 1e-3 5e-4"},
                               {"qss2", "1e-3"},
                               {"qss3", "1e-2"},
                               {"liqss1", "1e-2 3e-3 1e-3"},
                               {"liqss2", "1e-2 3e-3 1e-3 3e-4 1e-4"},
                               {"euler", "0.2ms 0.1ms"},
                               {"implicit-euler", "0.5ms"}},
                              errorOf, bound);
    double theirs = std::numeric_limits<double>::infinity();
    for (const double tolerance : {1e-3, 3e-4, 1e-4}) {
        std::vector<double> cells;
        const double seconds = secondsOf([&] { cells = frontByCvode(10'000, 3, tolerance); });
        if (cells.empty()) {
            fmt::print("The front is within {} cells in {:.2f} s. CVODE is not installed.\n", bound, ours);
            return;
        }
        printPoint("front", "cvode", fmt::format("{:.0e}", tolerance), seconds, errorOf(cells));
        theirs = errorOf(cells) <= bound ? std::min(theirs, seconds) : theirs;
    }
    expect(std::isfinite(theirs), "no run of CVODE has come near the front");
    fmt::print("The front is within {} cells in {:.2f} s, and with CVODE in {:.2f} s: ratio {:.3f}\n", bound, ours,
               theirs, ours / theirs);
}

void heartWave() {
    const std::string model = variantOf("heart-wave", "");
    const std::string flags = "-t200ms";
    // Euler's error is in proportion to its step, so two fine runs give the limit.
    const std::vector<double> fine = endOf(model, flags + " --integrator euler --step 0.002ms").values;
    const std::vector<double> coarse = endOf(model, flags + " --integrator euler --step 0.004ms").values;
    climb(
        "heart-wave", model, flags,
        {{"qss1", "1e-2 3e-3 1e-3"},
         {"qss2", "1e-2 1e-3 1e-4"},
         {"qss3", "1e-2 1e-3 1e-4 1e-5"},
         {"liqss1", "1e-2 3e-3 1e-3"},
         {"liqss2", "1e-2 1e-3 1e-4 1e-5"},
         {"euler", "0.5ms 0.1ms 0.02ms"},
         {"implicit-euler", "0.5ms 0.1ms"}},
        [&](const std::vector<double>& cells) {
            double worst = 0;
            for (std::size_t i = 0; i < cells.size(); ++i) {
                const double error = std::abs(cells[i] - (2 * fine[i] - coarse[i]));
                worst = std::isnan(error) ? HUGE_VAL : std::max(worst, error);
            }
            return worst;
        },
        1e-4);
}

}  // namespace

void integrators(const Choice& /*choice*/) {
    front();
    heartWave();
}

}  // namespace tessera::bench
