#include "engine/analysis/statistics/search.h"

#include <nlopt.h>
#include <numeric>
#include <utility>

#include "engine/analysis/statistics/sampler.h"

namespace tessera::analysis {

namespace {

/// One of NLopt's searches, as far as the known losses take it.
struct Descent {
    const Search::KnownLoss& known;
    /// The loss that is used for a point that has failed.
    double penalty;
    nlopt_opt optimizer = nullptr;
    std::optional<Search::Point> wanted{};
    double least = std::numeric_limits<double>::infinity();

    static double lossAt(unsigned size, const double* place, double* /*gradient*/, void* data) {
        auto& descent = *static_cast<Descent*>(data);
        const Search::Point point(place, place + size);
        const std::optional<double> loss = descent.wanted ? std::nullopt : descent.known(point);
        if (!loss) {
            descent.wanted = descent.wanted.value_or(point);
            nlopt_force_stop(descent.optimizer);
        }
        const double value = loss && !std::isnan(*loss) ? *loss : descent.penalty;
        descent.least = std::min(descent.least, value);
        return value;
    }

    nlopt_result run(Search::Point point, bool isRough, std::size_t budget) {
        const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> owner(
            nlopt_create(isRough ? NLOPT_LN_NELDERMEAD : NLOPT_LN_BOBYQA, static_cast<unsigned>(point.size())),
            nlopt_destroy);
        constexpr double firstStep = 0.1;
        constexpr double smallestRoughStep = 2e-3;
        constexpr double smallestSmoothStep = 3e-5;
        optimizer = owner.get();
        nlopt_set_min_objective(optimizer, lossAt, this);
        nlopt_set_lower_bounds1(optimizer, 0);
        nlopt_set_upper_bounds1(optimizer, 1);
        nlopt_set_initial_step1(optimizer, firstStep);
        nlopt_set_xtol_abs1(optimizer, isRough ? smallestRoughStep : smallestSmoothStep);
        nlopt_set_maxeval(optimizer, static_cast<int>(std::max<std::size_t>(budget, 1)));
        double loss = 0;
        return nlopt_optimize(optimizer, point.data(), &loss);
    }
};

}  // namespace

Search::Step Search::next(const KnownLoss& known) const {
    constexpr std::size_t smoothTrialsPerDimension = 10;
    const std::size_t trials = isRough ? budget / 3 : std::min(budget / 3, smoothTrialsPerDimension * dimensions);
    const Sampler sampler({Design::Kind::LatinHypercube, trials}, dimensions, seed);
    Step step;
    std::vector<std::pair<double, Point>> tried;
    for (std::size_t index = 0; index < trials; ++index) {
        const Point point = sampler.point(index);
        if (const std::optional<double> loss = known(point); !loss) {
            step.points.push_back(point);
        } else if (!std::isnan(*loss)) {
            tried.emplace_back(*loss, point);
        }
    }
    if (!step.points.empty()) {
        return step;
    }
    std::ranges::sort(tried);
    const std::size_t searches = std::min<std::size_t>(dimensions > 1 ? 4 : 2, tried.size());
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t i = 0; i < searches; ++i) {
        Descent descent{known, 2 * tried.back().first};
        const nlopt_result result = descent.run(tried[i].second, isRough, (budget - trials) / searches);
        if (descent.wanted) {
            step.points.push_back(*descent.wanted);
        }
        if (descent.least < least) {
            least = descent.least;
            step.ranOut = result == NLOPT_MAXEVAL_REACHED;
        }
    }
    return step;
}

std::vector<std::vector<double>> covariancesOf(const std::vector<std::vector<double>>& slopes) {
    constexpr double leastInformation = 1e-12;
    const std::size_t size = slopes.size();
    std::vector matrix(size, std::vector<double>(size));
    for (std::size_t row = 0; row < size; ++row) {
        for (std::size_t column = 0; column < size; ++column) {
            matrix[row][column] =
                std::inner_product(slopes[row].begin(), slopes[row].end(), slopes[column].begin(), 0.0);
        }
        matrix[row][row] += leastInformation * (1 + matrix[row][row]);
    }
    // The matrix is positive definite, so Gauss and Jordan's inversion in place needs no choice of pivots.
    for (std::size_t pivot = 0; pivot < size; ++pivot) {
        const double divisor = std::exchange(matrix[pivot][pivot], 1);
        std::ranges::for_each(matrix[pivot], [&](double& value) { value /= divisor; });
        for (std::size_t row = 0; row < size; ++row) {
            const double factor = row == pivot ? 0 : std::exchange(matrix[row][pivot], 0);
            std::ranges::transform(matrix[row], matrix[pivot], matrix[row].begin(),
                                   [&](double value, double other) { return value - factor * other; });
        }
    }
    return matrix;
}

}  // namespace tessera::analysis
