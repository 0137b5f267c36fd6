#pragma once

#include <span>
#include <vector>

// Approximates a time series piece by piece with polynomials.
namespace tessera::analysis {

/// One polynomial piece of a fitted time series.
struct Segment {
    /// The first sample that it covers.
    std::size_t first = 0;
    /// The coefficients of a polynomial in the time since that sample. Empty for a stretch of `?`.
    std::vector<double> coefficients;
};

/// The fewest polynomials of at most this order that stay within `tolerance` of every sample. Times ascend.
///
/// What fits a stretch fits any part of it, so making each segment as long as it can be gives the fewest.
std::vector<Segment> fitSegments(std::span<const double> times, std::span<const double> values, std::size_t order,
                                 double tolerance);

}  // namespace tessera::analysis
