#include "engine/analysis/statistics/sensitivity.h"

#include <boost/math/distributions/students_t.hpp>
#include <functional>
#include <numeric>

#include "engine/analysis/statistics/spread.h"
#include "engine/base/random_stream.h"
#include "engine/base/value.h"

namespace tessera::analysis {

namespace {

/// Four numbers of each block, whose means over the blocks give a factor's indices.
using Terms = std::array<double, 4>;
using Formula = std::vector<double> (*)(const Terms& means, double blocks);

/// The first index is that of A. Saltelli and others (2010), and the total one that of M. Jansen (1999).
Terms termsOfSobol(std::span<const double> block, std::size_t factor, double centre) {
    const double a = block.front() - centre;
    const double b = block.back() - centre;
    const double change = block[factor + 1] - block.front();
    return {b * change, change * change / 2, (a + b) / 2, (a * a + b * b) / 2};
}

std::vector<double> indicesOfSobol(const Terms& means, double /*blocks*/) {
    const double variance = means[3] - means[2] * means[2];
    return variance > 0 ? std::vector{means[0] / variance, means[1] / variance} : std::vector{undefined, undefined};
}

std::vector<double> indicesOfMorris(const Terms& means, double blocks) {
    return {means[0], means[1], std::sqrt(std::max(0.0, means[2] - means[1] * means[1]) * blocks / (blocks - 1))};
}

/// Adds the elementary effect of each factor in one trajectory, which starts at the point `first`.
void addEffects(const Sampler& sampler, std::size_t first, std::span<const double> block,
                std::vector<std::vector<Terms>>& terms) {
    for (std::size_t move = 1; move < block.size(); ++move) {
        const std::vector<double> before = sampler.point(first + move - 1);
        const std::vector<double> after = sampler.point(first + move);
        const std::size_t factor = std::ranges::mismatch(before, after).in1 - before.begin();
        const double effect =
            (block[move] - block[move - 1]) / std::copysign(Sampler::morrisStep, after[factor] - before[factor]);
        terms[factor].push_back({std::abs(effect), effect, effect * effect, 0});
    }
}

std::vector<double> indicesOf(const std::vector<Terms>& terms, const std::vector<std::size_t>& blocks,
                              Formula formula) {
    const auto count = static_cast<double>(blocks.size());
    Terms means{};
    for (const std::size_t block : blocks) {
        std::ranges::transform(means, terms[block], means.begin(), std::plus());
    }
    std::ranges::for_each(means, [&](double& sum) { sum /= count; });
    return formula(means, count);
}

std::vector<std::vector<Estimate>> bootstrap(const std::vector<std::vector<Terms>>& terms, Formula formula) {
    constexpr int resamples = 400;
    constexpr double tail = 0.025;
    std::vector<std::size_t> all(terms[0].size());
    std::iota(all.begin(), all.end(), 0);
    std::vector<std::size_t> drawn = all;
    std::vector<std::array<std::vector<double>, 3>> samples(terms.size());
    RandomStream stream({});
    for (int resample = 0; resample < resamples; ++resample) {
        std::ranges::generate(
            drawn, [&] { return static_cast<std::size_t>(stream.unit() * static_cast<double>(all.size())); });
        for (std::size_t factor = 0; factor < terms.size(); ++factor) {
            for (std::size_t i = 0; const double index : indicesOf(terms[factor], drawn, formula)) {
                std::vector<double>& values = samples[factor][i++];
                values.insert(values.end(), std::isnan(index) ? 0 : 1, index);
            }
        }
    }
    std::vector<std::vector<Estimate>> estimates(terms.size());
    for (std::size_t factor = 0; factor < terms.size(); ++factor) {
        for (std::size_t i = 0; const double index : indicesOf(terms[factor], all, formula)) {
            std::vector<double>& values = samples[factor][i++];
            std::ranges::sort(values);
            estimates[factor].push_back({index, quantileOf(values, tail), quantileOf(values, 1 - tail)});
        }
    }
    return estimates;
}

}  // namespace

Sensitivity Sensitivity::of(const Design& design, const Sampler& sampler, std::span<const double> results) {
    const bool isSobol = design.kind == Design::Kind::Sobol;
    const std::size_t size = sampler.blockSize();
    Sensitivity found;
    std::vector<std::size_t> starts;
    double sum = 0;
    for (std::size_t first = 0; first + size <= results.size(); first += size) {
        const double total = std::accumulate(&results[first], &results[first] + size, 0.0);
        if (std::isfinite(total)) {
            starts.push_back(first);
            sum += total;
        } else {
            ++found.leftOut;
        }
    }
    std::vector<std::vector<Terms>> terms(size - (isSobol ? 2 : 1));
    for (const std::size_t first : starts) {
        const std::span<const double> block = results.subspan(first, size);
        for (std::size_t factor = 0; isSobol && factor < terms.size(); ++factor) {
            terms[factor].push_back(termsOfSobol(block, factor, sum / static_cast<double>(starts.size() * size)));
        }
        if (!isSobol) {
            addEffects(sampler, first, block, terms);
        }
    }
    if (starts.size() > 1) {
        found.indices = bootstrap(terms, isSobol ? indicesOfSobol : indicesOfMorris);
    }
    return found;
}

Estimate meanOf(std::span<const double> values) {
    const auto count = static_cast<double>(values.size());
    const double mean = values.empty() ? undefined : std::accumulate(values.begin(), values.end(), 0.0) / count;
    const double squares = std::accumulate(values.begin(), values.end(), 0.0, [&](double soFar, double value) {
        return soFar + (value - mean) * (value - mean);
    });
    const double half =
        values.size() > 1 ? errorsWithin95(values.size() - 1) * std::sqrt(squares / (count - 1) / count) : undefined;
    return {mean, mean - half, mean + half};
}

double errorsWithin95(std::size_t freedom) {
    constexpr double below = 0.975;
    return quantile(boost::math::students_t(static_cast<double>(std::max<std::size_t>(freedom, 1))), below);
}

}  // namespace tessera::analysis
