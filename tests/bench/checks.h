#pragma once

#include <span>
#include <string>

// A benchmark that has not done its work must fail, and not report a good time. Each of these throws if a check fails.
namespace tessera::bench {

void expect(bool holds, const std::string& otherwise);
void expectNear(const std::string& what, double found, double expected, double tolerance = 0);
/// Checks that there are cells, and that each has the expected value.
void expectCells(const std::string& what, std::span<const double> found, std::span<const double> expected,
                 double tolerance = 0);

/// A count in what `tessera run --stats -` has printed.
double statistic(const std::string& printed, const std::string& key);

double meanOf(std::span<const double> values);
std::string contentOf(const std::string& path);

}  // namespace tessera::bench
