#include "tests/bench/checks.h"

#include <cmath>
#include <fstream>
#include <numeric>
#include <sstream>

#include <fmt/format.h>

namespace tessera::bench {

void expect(bool holds, const std::string& otherwise) {
    if (!holds) {
        throw std::runtime_error(otherwise);
    }
}

void expectNear(const std::string& what, double found, double expected, double tolerance) {
    expect(std::abs(found - expected) <= tolerance, fmt::format("{} is {}, but should be {}", what, found, expected));
}

void expectCells(const std::string& what, std::span<const double> found, std::span<const double> expected,
                 double tolerance) {
    expect(!found.empty() && found.size() == expected.size(),
           fmt::format("{}: there are {} cells, and {} to compare with", what, found.size(), expected.size()));
    for (std::size_t cell = 0; cell < found.size(); ++cell) {
        if (!(std::abs(found[cell] - expected[cell]) <= tolerance)) {
            expectNear(fmt::format("{}: cell {}", what, cell), found[cell], expected[cell], tolerance);
        }
    }
}

double statistic(const std::string& printed, const std::string& key) {
    const std::string label = '"' + key + "\":";
    const std::size_t at = printed.find(label);
    expect(at != std::string::npos, fmt::format("the run has not counted its {}:\n{}", key, printed));
    return std::stod(printed.substr(at + label.size()));
}

double meanOf(std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

std::string contentOf(const std::string& path) {
    std::ostringstream text;
    text << std::ifstream(path).rdbuf();
    return text.str();
}

}  // namespace tessera::bench
