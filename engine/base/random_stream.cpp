#include "engine/base/random_stream.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <Random123/philox.h>

#include "engine/base/value.h"

namespace tessera {
namespace {

/// Below this many events, counting them one by one is quicker than splitting the problem.
constexpr double fewEvents = 24;
/// Beyond this, doubles no longer hold every whole number.
constexpr double largestCount = 9e15;

}  // namespace

std::array<std::uint64_t, 2> philox4x32Block(std::array<std::uint64_t, 2> counter, std::uint64_t key) {
    const auto low = [](std::uint64_t word) { return static_cast<std::uint32_t>(word); };
    const auto bits =
        r123::Philox4x32()({{low(counter[0]), low(counter[0] >> 32), low(counter[1]), low(counter[1] >> 32)}},
                           {{low(key), low(key >> 32)}});
    return {std::uint64_t{bits[1]} << 32 | bits[0], std::uint64_t{bits[3]} << 32 | bits[2]};
}

RandomStream::RandomStream(const RandomKey& key, const Maths& maths)
    : maths_(&maths),
      generator_(key.generator),
      key_{generator_ == Generator::Philox4x32 ? key.narrowKey() : key.seed, key.component},
      counter_(key.counter()) {}

void RandomStream::refill() {
    if (generator_ == Generator::Philox4x32) {
        const auto bits = philox4x32Block({counter_[0] | counter_[3], counter_[1]}, key_[0]++);
        used_ = block_.size() - bits.size();
        std::ranges::copy(bits, &block_[used_]);
        return;
    }
    const auto bits =
        r123::Philox4x64()({{counter_[0], counter_[1], counter_[2], counter_[3]++}}, {{key_[0], key_[1]}});
    std::ranges::copy(bits, block_.begin());
    used_ = 0;
}

double RandomStream::unit() {
    if (used_ == block_.size()) {
        refill();
    }
    return (static_cast<double>(block_[used_++] >> 12) + 0.5) * 0x1p-52;
}

double RandomStream::uniform(double low, double high) {
    return low <= high ? low + (high - low) * unit() : undefined;
}

// Uses the method of Box and Muller.
double RandomStream::normal(double mean, double deviation) {
    const double radius = std::sqrt(-2 * maths_->log(unit()));
    return deviation >= 0 ? mean + deviation * radius * maths_->cos(2 * std::numbers::pi * unit()) : undefined;
}

double RandomStream::exponential(double mean) {
    return mean >= 0 ? -mean * maths_->log(unit()) : undefined;
}

// Uses the method of Marsaglia and Tsang.
double RandomStream::gamma(double rate, double shape) {
    if (!(rate > 0 && shape > 0 && shape <= largestCount)) {
        return undefined;
    }
    const double boost = shape < 1 ? maths_->pow(unit(), 1 / shape) : 1;
    const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
    const double c = 1 / std::sqrt(9 * d);
    while (true) {
        const double x = normal(0, 1);
        const double v = (1 + c * x) * (1 + c * x) * (1 + c * x);
        if (v > 0 && maths_->log(unit()) < x * x / 2 + d * (1 - v + maths_->log(v))) {
            return boost * d * v / rate;
        }
    }
}

double RandomStream::beta(double a, double b) {
    const double x = gamma(1, a);
    return x / (x + gamma(1, b));
}

double RandomStream::chiSquare(double degrees) {
    return gamma(0.5, degrees / 2);
}

double RandomStream::fisher(double numeratorDegrees, double denominatorDegrees) {
    const double numerator = chiSquare(numeratorDegrees) / numeratorDegrees;
    return numerator / (chiSquare(denominatorDegrees) / denominatorDegrees);
}

// Ahrens and Dieter: jump over many arrivals at once with a gamma draw, then count the rest.
double RandomStream::poisson(double mean) {
    if (!(mean >= 0 && mean <= largestCount)) {
        return undefined;
    }
    double count = 0;
    while (mean > fewEvents) {
        const double arrivals = std::floor(mean * 7 / 8);
        const double elapsed = gamma(1, arrivals);
        if (elapsed >= mean) {
            return count + binomial(arrivals - 1, mean / elapsed);
        }
        count += arrivals;
        mean -= elapsed;
    }
    const double limit = maths_->exp(-mean);
    double product = unit();
    while (product > limit) {
        product *= unit();
        ++count;
    }
    return count;
}

// The median of n uniform draws is a beta draw; it settles half of the trials at once.
double RandomStream::binomial(double trials, double probability) {
    if (!(trials >= 0 && trials <= largestCount && probability >= 0 && probability <= 1)) {
        return undefined;
    }
    trials = std::floor(trials);
    double count = 0;
    while (trials > fewEvents) {
        const double rank = 1 + std::floor(trials / 2);
        const double median = beta(rank, trials + 1 - rank);
        if (median >= probability) {
            trials = rank - 1;
            probability /= median;
        } else {
            count += rank;
            trials -= rank;
            probability = (probability - median) / (1 - median);
        }
    }
    for (int trial = 0; trial < static_cast<int>(trials); ++trial) {
        count += unit() < probability ? 1 : 0;
    }
    return count;
}

}  // namespace tessera
