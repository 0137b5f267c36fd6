#include <algorithm>
#include <fstream>

#include <fmt/format.h>

#include "tests/bench/benchmarks.h"
#include "tests/bench/measure.h"
#include "tests/bench/workloads.h"

namespace tessera::bench {

namespace {

/// The time of the whole command, divided by the number of cells that have burnt at its end.
double microsecondsPerCell(const std::string& path) {
    const Ending ending = endOf(path, "-t100d");
    const std::vector<double>& arrivals = ending.values;
    const auto burnt = static_cast<double>(std::ranges::count_if(arrivals, [](double minute) { return minute >= 0; }));
    if (burnt < 0.8 * static_cast<double>(arrivals.size())) {
        throw std::runtime_error(path + " has not burnt out");
    }
    return 1e6 * secondsToRun(path + " -t100d", ending.lastRound) / burnt;
}

}  // namespace

void wildfire(const Choice& /*choice*/) {
    std::ofstream("wild.ma") << R"(
        [top] components : land
        [land] dim : (1000,1000) use : tessera/wildfire tessera/place
        give : fuel { if(sin(mapX / 23) + sin(mapY / 31) > 0.3, 145, 102) }
        replace : gradient { 0.3 * [sin(mapX / 40), sin(mapY / 50)] }
        give : windSpeed 20 give : windFrom 225
        give : pointX 500 give : pointY -500 give : ignites isNearest
    )";
    const double simple = microsecondsPerCell(fire(1000, false).model);
    const double wild = microsecondsPerCell("wild.ma");
    fmt::print("a burnt cell takes {:.2f} µs in the wildfire and {:.2f} µs in models/fire: {:.1f} times\n", wild,
               simple, wild / simple);
}

}  // namespace tessera::bench
