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
    /// For each factor, Sobol's first and total index. Of Morris's design, they are the mean size of the factor's
    /// effects over its whole range, their mean, and their standard deviation.
    std::vector<std::vector<Estimate>> indices;
    /// The blocks of the design that were left out, since one of their results is `?`.
    std::size_t leftOut = 0;

    /// `results` has one for each of the first points of a design that gives indices. The intervals come from a
    /// bootstrap over the blocks.
    static Sensitivity of(const Design& design, const Sampler& sampler, std::span<const double> results);
};

/// The mean of some values, with its interval by Student's t.
Estimate meanOf(std::span<const double> values);
/// The share of Student's distribution that lies within so many standard errors is 95%.
double errorsWithin95(std::size_t freedom);

}  // namespace tessera::analysis
