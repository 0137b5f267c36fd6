#include "engine/analysis/statistics/sampler.h"

#include <boost/random/sobol.hpp>
#include <numeric>

#include "engine/base/random_stream.h"
#include "engine/base/setting_values.h"
#include "engine/base/text.h"

namespace tessera::analysis {

namespace {

enum class Purpose : std::uint8_t { Strata, Place, Trajectory, Shift };

RandomStream streamOf(std::uint64_t seed, Purpose purpose, std::size_t index) {
    // No component has this number, so the draws of a design are independent of those of its runs.
    return RandomStream({seed, UINT64_MAX - 1, index, Time(), static_cast<std::uint32_t>(purpose)});
}

/// A random permutation. The standard library's shuffle is not used, because it differs between implementations.
std::vector<std::uint32_t> permutation(std::size_t size, RandomStream& stream) {
    std::vector<std::uint32_t> order(size);
    std::iota(order.begin(), order.end(), 0);
    for (std::size_t left = size; left > 1; --left) {
        std::swap(order[left - 1], order[static_cast<std::size_t>(stream.unit() * static_cast<double>(left))]);
    }
    return order;
}

}  // namespace

Design Design::parse(const std::string& text) {
    constexpr int mostSamples = 1'000'000;
    const std::size_t colon = std::min(text.find(':'), text.size());
    const std::string rest(trim(text.substr(std::min(colon + 1, text.size()))));
    Design design{static_cast<Kind>(
        choiceValue(std::string(trim(text.substr(0, colon))), {"all", "table", "lhs", "morris", "sobol"}))};
    if (rest.empty() != (design.kind == Kind::Combinations)) {
        throw SettingError("a design is all, table:FILE, lhs:N, morris:N or sobol:N");
    }
    if (design.samples()) {
        design.count = integerValue(rest, design.givesIndices() ? 2 : 1, mostSamples);
    } else {
        design.table = rest;
    }
    return design;
}

Sampler::Sampler(const Design& design, std::size_t factors, std::uint64_t seed)
    : kind_(design.kind), blocks_(design.count), factors_(factors), seed_(seed) {
    for (std::size_t factor = 0; kind_ == Design::Kind::LatinHypercube && factor < factors; ++factor) {
        RandomStream stream = streamOf(seed, Purpose::Strata, factor);
        strata_.push_back(permutation(blocks_, stream));
    }
}

std::size_t Sampler::blockSize() const {
    return kind_ == Design::Kind::Morris ? factors_ + 1 : kind_ == Design::Kind::Sobol ? factors_ + 2 : 1;
}

std::vector<double> Sampler::point(std::size_t index) const {
    if (kind_ == Design::Kind::Morris) {
        return pointOfTrajectory(index / blockSize(), index % blockSize());
    }
    if (kind_ == Design::Kind::Sobol) {
        return pointOfSaltelli(index / blockSize(), index % blockSize());
    }
    RandomStream stream = streamOf(seed_, Purpose::Place, index);
    std::vector<double> point;
    std::ranges::transform(strata_, std::back_inserter(point), [&](const std::vector<std::uint32_t>& strata) {
        return (strata[index] + stream.unit()) / static_cast<double>(blocks_);
    });
    return point;
}

std::vector<double> Sampler::pointOfTrajectory(std::size_t block, std::size_t moves) const {
    RandomStream stream = streamOf(seed_, Purpose::Trajectory, block);
    std::vector<double> point;
    for (const std::size_t turn : permutation(factors_, stream)) {
        const int start = static_cast<int>(4 * stream.unit());
        point.push_back((turn < moves ? (start + 2) % 4 : start) / 3.0);
    }
    return point;
}

/// A and B are the two halves of one point of Sobol's sequence, whose digits are shifted at random.
std::vector<double> Sampler::pointOfSaltelli(std::size_t block, std::size_t place) const {
    constexpr int digits = 32;
    boost::random::sobol_engine<std::uint32_t, digits> sequence(2 * factors_);
    // Boost's sequence leaves out its first point, the origin, without which a power of two of them is not balanced.
    sequence.seed(static_cast<std::uint32_t>(std::max<std::size_t>(block, 1) - 1));
    RandomStream shifts = streamOf(seed_, Purpose::Shift, 0);
    std::vector<double> point(factors_);
    for (std::size_t axis = 0; axis < 2 * factors_; ++axis) {
        const auto shift = static_cast<std::uint32_t>(std::ldexp(shifts.unit(), digits));
        const double value = std::ldexp(((block > 0 ? sequence() : 0) ^ shift) + 0.5, -digits);
        if (axis < factors_ || place > factors_ || axis + 1 == factors_ + place) {
            point[axis % factors_] = value;
        }
    }
    return point;
}

}  // namespace tessera::analysis
