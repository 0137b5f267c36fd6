#pragma once

#include <array>
#include <span>
#include <vector>

#include "engine/analysis/statistics/sampler.h"

namespace tessera::analysis {

/// A number that is estimated from samples, with its 95% interval.
struct Estimate {
    double value = 0;
    double low = 0;
    double high = 0;
};

/// How much one result of a model depends on each factor.
struct Sensitivity {
    /// For each factor, Sobol's first and total index. With Morris's design, the indices are the mean magnitude of the
    /// factor's effects over its whole range, the mean of those effects, and their standard deviation.
    std::vector<std::vector<Estimate>> indices;
    /// The number of the design's blocks that were left out, because one of their results is `?`.
    std::size_t leftOut = 0;

    /// Computes the indices. `results` has a value for each of the first points of a design that gives indices. The
    /// intervals come from a bootstrap over the blocks.
    static Sensitivity of(const Design& design, const Sampler& sampler, std::span<const double> results);
};

/// The mean of some values, with its interval by Student's t.
Estimate meanOf(std::span<const double> values);
/// The number of standard errors within which 95% of Student's distribution lies, for these degrees of freedom.
double errorsWithin95(std::size_t freedom);

}  // namespace tessera::analysis
