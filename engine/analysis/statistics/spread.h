#pragma once

#include <limits>
#include <span>
#include <vector>

#include "engine/base/state_archive.h"

namespace tessera::analysis {

/// The values from `least` to `greatest`, both included.
struct Interval {
    double least = 0;
    double greatest = std::numeric_limits<double>::infinity();

    [[nodiscard]] bool holds(double value) const { return value >= least && value <= greatest; }
};

/// Sums up many runs, each of which gives one list of numbers, such as the cells of a map. Its memory has a bound that
/// does not depend on the number of runs. A number that is `?` is left out.
///
/// Quantiles are exact while all runs fit the budget. Beyond that they come from a sketch (G. Manku, S. Rajagopalan and
/// B. Lindsay, 1998): whenever a level is full, every other one of its sorted values moves up with twice the weight.
class Spread {
public:
    Spread() = default;
    /// `size` is the length of each list. probability() counts the runs whose value lies in `counted`. With a `budget`
    /// of 0 bytes, there are no quantiles.
    Spread(std::size_t size, Interval counted, std::size_t runs, std::size_t budget);

    /// Adds one run's list. The rounding of the sums depends on the order of the runs.
    void add(std::span<const double> values);

    [[nodiscard]] std::vector<double> mean() const;
    [[nodiscard]] std::vector<double> probability() const;
    /// A list of quantiles for each share. The result is empty if no quantiles are kept.
    [[nodiscard]] std::vector<std::vector<double>> quantiles(std::span<const double> shares) const;
    [[nodiscard]] bool isExact() const { return levels_.size() <= 1; }

    void transfer(StateArchive& archive);

private:
    void compact(std::size_t level);
    /// Appends the values that a level has for one place of the lists.
    void gather(std::size_t level, std::size_t place, std::vector<double>& values) const;

    Interval counted_;
    std::vector<double> sums_;
    std::vector<double> defined_;
    std::vector<double> within_;
    /// The number of lists that a level holds before it is compacted.
    std::size_t capacity_ = 0;
    /// The levels of the sketch. Each holds its lists one after the other.
    std::vector<std::vector<double>> levels_;
    std::vector<std::size_t> compactions_;
};

/// The quantile of sorted values, which is linear between them. `?` if there are none.
double quantileOf(std::span<const double> sorted, double share);

}  // namespace tessera::analysis
