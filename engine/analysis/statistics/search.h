#pragma once

#include <functional>
#include <optional>
#include <vector>

namespace tessera::analysis {

/// Looks for the point of the unit cube with the least loss. It tries a Latin hypercube, and then has NLopt search from
/// the best few of those points.
///
/// It keeps no state. Each call repeats the searches with the losses that are known, until each needs one that is not.
/// So the searches can share the cores, and can go on after a kill.
struct Search {
    using Point = std::vector<double>;
    /// Gives the loss at a point: nothing if the point has not been tried, and `?` if it has failed.
    using KnownLoss = std::function<std::optional<double>(const Point&)>;

    /// How far the search has come.
    struct Step {
        /// The points to try next. There are none when the search is over.
        std::vector<Point> points{};
        /// True if the search with the least loss was ended by the budget.
        bool ranOut = false;
    };

    std::size_t dimensions = 1;
    /// The most points to try.
    std::size_t budget = 0;
    /// Whether the loss changes in jumps. It is then searched by Nelder and Mead's simplex, and not by Powell's BOBYQA.
    bool isRough = false;
    std::uint64_t seed = 0;

    [[nodiscard]] Step next(const KnownLoss& known) const;
};

/// The covariances of fitted values for residuals of variance 1, given the slopes of the residuals by each value. A
/// direction in which nothing changes has a variance that is very large, and not infinite.
std::vector<std::vector<double>> covariancesOf(const std::vector<std::vector<double>>& slopes);

}  // namespace tessera::analysis
