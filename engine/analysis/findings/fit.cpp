#include "engine/analysis/findings/fit.h"

#include <numeric>
#include <ranges>

#include "engine/base/setting_values.h"

namespace tessera::analysis {

namespace {

/// Slopes are taken over this share of a parameter's range, to either side.
constexpr double probeStep = 0.02;
/// The data do not settle a parameter whose likely values span more than this share of its range.
constexpr double widestSettled = 0.5;

double spanOf(const Factor& factor) {
    return factor.levels[1] - factor.levels[0];
}

/// For each point, the series or plane of its runs, averaged over the seeds. It is empty for a point at which a run has
/// failed.
std::optional<std::vector<std::vector<double>>> takenAt(const Study& study, const std::vector<RunList::Values>& runs,
                                                        Workers& workers, const Workers::GoOn& goOn) {
    const std::size_t seeds = study.runs().combinations();
    std::vector<std::vector<double>> means(runs.size() / seeds);
    const auto add = [&](std::size_t index, const Outcome& outcome) {
        const std::vector<double>& taken = study.observed()->takenFrom(outcome);
        std::vector<double>& mean = means[index / seeds];
        mean.resize(outcome.failed || (index % seeds > 0 && mean.empty()) ? 0 : taken.size());
        for (std::size_t place = 0; place < mean.size(); ++place) {
            mean[place] += taken[place] / static_cast<double>(seeds);
        }
    };
    const auto flagsOf = [&](std::size_t index) { return study.runs().flagsOf(runs[index]); };
    return workers.runInOrder(runs.size(), flagsOf, add, goOn) ? std::optional(std::move(means)) : std::nullopt;
}

/// The errors of all sets, each as a share of the standard deviation of its observations. A run that has failed, or has
/// no value, gives `?`.
std::vector<double> residualsOf(const Observed& observed, const std::vector<double>& taken) {
    std::vector<double> residuals;
    for (const Observed::Set& set : observed.sets) {
        const double mean = meanOf(set.values).value;
        const double deviation = Score().of(set.values, std::vector(set.values.size(), mean));
        const double scale = deviation > 0 ? deviation : mean != 0 ? std::abs(mean) : 1;
        std::ranges::transform(
            taken.empty() ? std::vector(set.values.size(), undefined) : observed.simulated(set, taken), set.values,
            std::back_inserter(residuals), [&](double simulated, double value) { return (simulated - value) / scale; });
    }
    return residuals;
}

/// Sets the fit's intervals by least squares, assuming a model that is linear near the best values and errors that are
/// independent. `taken` has the best point, and then those below and above it along each factor.
void judgeBySlopes(Fit& fit, const Study& study, const std::vector<Search::Point>& points,
                   const std::vector<std::vector<double>>& taken) {
    // Data that are fitted exactly would otherwise seem to settle anything.
    constexpr double leastDeviation = 1e-3;
    constexpr double leastTiedCorrelation = 0.9;
    const std::vector<const Factor*> factors = study.runs().sampledFactors();
    std::vector<double> residuals = residualsOf(*study.observed(), taken[0]);
    if (const std::size_t lost = std::erase_if(residuals, [](double x) { return std::isnan(x); }); lost > 0) {
        fit.warnings.push_back(
            fmt::format("the best run has no value for {} of the observations, which are left out", lost));
    }
    std::vector<std::vector<double>> slopes(factors.size());
    for (std::size_t i = 0; i < factors.size(); ++i) {
        const double step = points[2 * i + 2][i] - points[2 * i + 1][i];
        std::ranges::transform(
            residualsOf(*study.observed(), taken[2 * i + 2]), residualsOf(*study.observed(), taken[2 * i + 1]),
            std::back_inserter(slopes[i]),
            [&](double above, double below) { return std::isnan(above - below) ? 0 : (above - below) / step; });
    }
    const std::size_t freedom = std::max(residuals.size(), factors.size() + 1) - factors.size();
    const double squares = std::inner_product(residuals.begin(), residuals.end(), residuals.begin(), 0.0);
    const double deviation = std::max(std::sqrt(squares / static_cast<double>(freedom)), leastDeviation);
    const auto covariances = covariancesOf(slopes);
    for (std::size_t i = 0; i < factors.size(); ++i) {
        const double half = errorsWithin95(freedom) * deviation * std::sqrt(covariances[i][i]);
        Estimate& value = fit.values[i];
        value.low = std::max(value.value - half * spanOf(*factors[i]), factors[i]->levels[0]);
        value.high = std::min(value.value + half * spanOf(*factors[i]), factors[i]->levels[1]);
        std::string reason;
        for (std::size_t other = 0; other < factors.size(); ++other) {
            if (other != i && std::abs(covariances[i][other]) >
                                  leastTiedCorrelation * std::sqrt(covariances[i][i] * covariances[other][other])) {
                reason = fmt::format(", since a change of {} makes up for it", factors[other]->name());
            }
        }
        if (!(2 * half < widestSettled)) {
            fit.warnings.push_back(
                fmt::format("the data cannot tell values of {} apart{}", factors[i]->name(), reason));
        }
    }
}

/// Warns of parameters that the data do not settle. The score of an area moves in jumps, so this uses the values that
/// were tried and scored nearly as well as the best.
void judgeByNearBest(Fit& fit, const Study& study, const Fit::Tried& tried) {
    constexpr double nearlyAsWell = 0.01;
    for (std::size_t i = 0; const Factor* factor : study.runs().sampledFactors()) {
        double low = fit.values[i].value;
        double high = low;
        for (const auto& [values, score] : tried) {
            if (score >= fit.score - nearlyAsWell) {
                low = std::min(low, values[i]);
                high = std::max(high, values[i]);
            }
        }
        if (high - low > widestSettled * spanOf(*factor)) {
            fit.warnings.push_back(fmt::format(
                "the data cannot tell values of {} apart: {:.3g} and {:.3g} both score within {} of the best",
                factor->name(), low, high, nearlyAsWell));
        }
        ++i;
    }
}

}  // namespace

std::vector<double> sampledValuesAt(const RunList& runs, const Search::Point& point) {
    std::vector<double> values;
    for (const Factor* factor : runs.sampledFactors()) {
        factor->addAt(point[values.size()], values);
    }
    return values;
}

std::optional<Fit> Fit::around(const Study& study, const Tried& tried, Workers& workers, const Workers::GoOn& goOn) {
    const Score& score = study.observed()->score;
    const auto best = std::ranges::min_element(tried, {}, [&](const auto& each) {
        return std::isnan(each.second) ? std::numeric_limits<double>::infinity() : score.lossOf(each.second);
    });
    if (best == tried.end() || std::isnan(best->second)) {
        return Fit{.warnings = {"no run has a score, so nothing is fitted"}};
    }
    Fit fit{.score = best->second};
    std::vector<Search::Point> points(1);
    for (const Factor* factor : study.runs().sampledFactors()) {
        constexpr double nearestToBound = 0.002;
        const double value = best->first[fit.values.size()];
        const double share = points[0].emplace_back((value - factor->levels[0]) / spanOf(*factor));
        fit.values.push_back({value, undefined, undefined});
        if (std::min(share, 1 - share) < nearestToBound) {
            fit.warnings.push_back(
                fmt::format("the best value of {} lies on its {} bound, {}; a better one may lie beyond",
                            factor->name(), 2 * share < 1 ? "lower" : "upper", factor->levels[2 * share < 1 ? 0 : 1]));
        }
    }
    for (std::size_t i = 0; i < fit.values.size() && !score.isOfAreas(); ++i) {
        for (const double step : {-probeStep, probeStep}) {
            Search::Point point = points[0];
            point[i] = std::clamp(point[i] + step, 0.0, 1.0);
            points.push_back(point);
        }
    }
    std::vector<RunList::Values> runs;
    // The mean of areas would be no area, so the first seed stands for all.
    for (const Search::Point& point : points) {
        for (std::size_t seed = 0; seed < study.runs().combinations(); ++seed) {
            runs.push_back(study.runs().valuesAt(point, score.isOfAreas() ? 0 : seed));
        }
    }
    const auto taken = takenAt(study, runs, workers, goOn);
    if (!taken) {
        return std::nullopt;
    }
    fit.taken = taken->front();
    score.isOfAreas() ? judgeByNearBest(fit, study, tried) : judgeBySlopes(fit, study, points, *taken);
    return fit;
}

void Fit::transfer(StateArchive& archive) {
    archive.list(values);
    archive.value(score);
    archive.list(taken);
    for (std::size_t i = 0, count = archive.count(warnings.size()); i < count; ++i) {
        archive.text(archive.loading() ? warnings.emplace_back() : warnings[i]);
    }
}

}  // namespace tessera::analysis
