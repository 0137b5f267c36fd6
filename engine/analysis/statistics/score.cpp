#include "engine/analysis/statistics/score.h"

#include <cmath>
#include <vector>

#include "engine/base/setting_values.h"
#include "engine/base/value.h"

namespace tessera::analysis {

namespace {

const std::vector<std::string>& scoreNames() {
    static const std::vector<std::string> names{"rmse", "nse", "kge", "sorensen", "jaccard"};
    return names;
}

/// Means over the pairs of an observed and a simulated value.
struct Moments {
    double observed = 0;
    double simulated = 0;
    double observedVariance = 0;
    double simulatedVariance = 0;
    double covariance = 0;
    double product = 0;
    double squaredError = 0;
};

Moments momentsOf(std::span<const double> observed, std::span<const double> simulated) {
    const auto mean = [&](const auto& term) {
        double sum = 0;
        double count = 0;
        for (std::size_t i = 0; i < observed.size(); ++i) {
            if (!std::isnan(observed[i]) && !std::isnan(simulated[i])) {
                sum += term(observed[i], simulated[i]);
                ++count;
            }
        }
        return sum / count;
    };
    const double ofObserved = mean([](double o, double) { return o; });
    const double ofSimulated = mean([](double, double s) { return s; });
    return {ofObserved,
            ofSimulated,
            mean([&](double o, double) { return (o - ofObserved) * (o - ofObserved); }),
            mean([&](double, double s) { return (s - ofSimulated) * (s - ofSimulated); }),
            mean([&](double o, double s) { return (o - ofObserved) * (s - ofSimulated); }),
            mean([](double o, double s) { return o * s; }),
            mean([](double o, double s) { return (o - s) * (o - s); })};
}

/// The efficiency of H. Gupta and others (2009). A simulation that never changes has no correlation.
double klingGupta(const Moments& m) {
    const double correlation =
        m.simulatedVariance > 0 ? m.covariance / std::sqrt(m.observedVariance * m.simulatedVariance) : 0;
    return 1 - std::hypot(correlation - 1, std::sqrt(m.simulatedVariance / m.observedVariance) - 1,
                          m.simulated / m.observed - 1);
}

}  // namespace

Score Score::parse(const std::string& text) {
    return Score(static_cast<Kind>(choiceValue(text == "sørensen" ? "sorensen" : text, scoreNames())));
}

std::string Score::name() const {
    return scoreNames()[static_cast<std::size_t>(kind_)];
}

std::string Score::title() const {
    constexpr std::array titles{"RMS error", "Nash–Sutcliffe efficiency", "Kling–Gupta efficiency", "Sørensen score",
                                "Jaccard score"};
    return titles[static_cast<std::size_t>(kind_)];
}

double Score::of(std::span<const double> observed, std::span<const double> simulated) const {
    const Moments m = momentsOf(observed, simulated);
    double score = 0;
    switch (kind_) {
        case Kind::Rmse: score = std::sqrt(m.squaredError); break;
        case Kind::NashSutcliffe: score = 1 - m.squaredError / m.observedVariance; break;
        case Kind::KlingGupta: score = klingGupta(m); break;
        case Kind::Sorensen: score = 2 * m.product / (m.observed + m.simulated); break;
        case Kind::Jaccard: score = m.product / (m.observed + m.simulated - m.product); break;
    }
    return std::isfinite(score) ? score : undefined;
}

double Score::lossOf(double score) const {
    return kind_ == Kind::Rmse ? score * score : kind_ == Kind::KlingGupta ? (1 - score) * (1 - score) : 1 - score;
}

}  // namespace tessera::analysis
