#include "engine/base/exact_sum.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>

#include "engine/base/instructions.h"

namespace tessera {
namespace {

constexpr std::size_t lanes = 16;
constexpr std::size_t mostInChunk = 1024;
/// A chunk's sum is less than 2^11 times its largest term, and one more bit is spare.
constexpr int headroom = 12;
constexpr int bitsOfLevel = std::numeric_limits<double>::digits - headroom;

/// What one pass over a chunk has taken from its terms.
struct Extracted {
    /// The two sums are exact if no term is as large as 2 to the pass's exponent.
    double high = 0;
    double low = 0;
    /// The magnitudes of the largest term and of the largest remainder. They are NaN if a term is NaN.
    double largest = 0;
    double largestRest = 0;
};

/// Splits each term without error into a high part, a low part and a rest, as in S. Rump, T. Ogita and S. Oishi,
/// "Accurate floating-point summation" (2008). Adding a term to a much larger number rounds it to that number's last
/// place, and such parts add up exactly. `count` is a multiple of `lanes`.
TESSERA_FOR_WIDEST_VECTORS Extracted extract(const double* __restrict terms, double* __restrict rests,
                                             std::size_t count, int exponent) {
    const double highStart = std::ldexp(1.5, exponent + headroom);
    const double lowStart = std::ldexp(highStart, -bitsOfLevel);
    std::array<double, lanes> high;
    std::array<double, lanes> low;
    high.fill(highStart);
    low.fill(lowStart);
    // Magnitudes have the same order as their bit patterns, and comparisons of those integers can be vectorized.
    std::array<std::int64_t, lanes> largest{};
    std::array<std::int64_t, lanes> largestRest{};
    for (std::size_t first = 0; first < count; first += lanes) {
#pragma GCC unroll 1
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const double term = terms[first + lane];
            const double nextHigh = high[lane] + term;
            const double below = term - (nextHigh - high[lane]);
            const double nextLow = low[lane] + below;
            const double rest = below - (nextLow - low[lane]);
            high[lane] = nextHigh;
            low[lane] = nextLow;
            rests[first + lane] = rest;
            largest[lane] = std::max(largest[lane], std::bit_cast<std::int64_t>(std::abs(term)));
            largestRest[lane] = std::max(largestRest[lane], std::bit_cast<std::int64_t>(std::abs(rest)));
        }
    }
    Extracted found{.largest = std::bit_cast<double>(std::ranges::max(largest)),
                    .largestRest = std::bit_cast<double>(std::ranges::max(largestRest))};
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        found.high += high[lane] - highStart;
        found.low += low[lane] - lowStart;
    }
    return found;
}

using Runs = std::span<const std::pair<std::uint32_t, std::uint32_t>>;

/// The high and the low sum of each lane. They are the terms' exact sum unless a term was too large or left a rest.
struct LaneSums {
    std::array<double, 2 * lanes> sums;
    bool hasLargeTerms;
    bool hasRests;
};

/// Like extract(), but for up to `mostInChunk` terms in each lane, and without keeping the remainders.
template <typename Vector, typename Whole>
[[gnu::always_inline]] inline LaneSums extractRunsIn(const double* array, Runs runs, int exponent) {
    constexpr std::size_t width = sizeof(Vector) / sizeof(double);
    const double highStart = std::ldexp(1.5, exponent + headroom);
    const double lowStart = std::ldexp(highStart, -bitsOfLevel);
    const std::int64_t largest = std::bit_cast<std::int64_t>(std::ldexp(1.0, exponent)) - 1;
    std::array<Vector, lanes / width> high;
    std::array<Vector, lanes / width> low;
    high.fill(Vector{} + highStart);
    low.fill(Vector{} + lowStart);
    // A term that is too large sets the sign bit of `room`. A remainder sets other bits than the sign in `rests`.
    Whole room{};
    Whole rests{};
    for (const auto& [start, length] : runs) {
        std::array<double, lanes> tail{};
        std::copy_n(array + start + length / lanes * lanes, length % lanes, tail.begin());
        for (std::size_t first = 0; first < length; first += lanes) {
            const double* terms = first + lanes <= length ? array + start + first : tail.data();
#pragma GCC unroll 4
            for (std::size_t i = 0; i < high.size(); ++i) {
                Vector term;
                std::memcpy(&term, terms + i * width, sizeof term);
                const Vector nextHigh = high[i] + term;
                const Vector below = term - (nextHigh - high[i]);
                const Vector nextLow = low[i] + below;
                rests |= reinterpret_cast<Whole>(below) ^ reinterpret_cast<Whole>(nextLow - low[i]);
                room |= largest - (reinterpret_cast<Whole>(term) & INT64_MAX);
                high[i] = nextHigh;
                low[i] = nextLow;
            }
        }
    }
    LaneSums found{};
#pragma GCC unroll 16
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        found.sums[lane] = high[lane / width][lane % width] - highStart;
        found.sums[lanes + lane] = low[lane / width][lane % width] - lowStart;
        found.hasLargeTerms = found.hasLargeTerms || room[lane % width] < 0;
        found.hasRests = found.hasRests || (rests[lane % width] & INT64_MAX) != 0;
    }
    return found;
}

TESSERA_FOR_WIDEST_VECTORS LaneSums extractRuns(const double* array, Runs runs, int exponent) {
    using FourNumbers [[gnu::vector_size(32)]] = double;
    using FourWholes [[gnu::vector_size(32)]] = std::int64_t;
    using EightNumbers [[gnu::vector_size(64)]] = double;
    using EightWholes [[gnu::vector_size(64)]] = std::int64_t;
    return TESSERA_HAS_VECTORS_OF_EIGHT ? extractRunsIn<EightNumbers, EightWholes>(array, runs, exponent)
                                        : extractRunsIn<FourNumbers, FourWholes>(array, runs, exponent);
}

}  // namespace

void ExactSum::put(double term, int sign) {
    constexpr int fractionBits = std::numeric_limits<double>::digits - 1;
    constexpr std::int64_t mostTermsWithoutCarry = 1 << 30;
    if (!std::isfinite(term)) {
        (std::isnan(term) ? undefined_ : term > 0 ? infiniteAbove_ : infiniteBelow_) += sign;
    }
    if (!std::isfinite(term) || term == 0) {
        return;
    }
    const auto bits = std::bit_cast<std::uint64_t>(std::abs(term));
    const int place = std::max(static_cast<int>(bits >> fractionBits), 1) - 1;
    const std::uint64_t mantissa = bits - (static_cast<std::uint64_t>(place) << fractionBits);
    __extension__ const auto shifted = static_cast<unsigned __int128>(mantissa) << place % digitBits;
    const int digit = place / digitBits;
    for (int i = 0; i < 3; ++i) {
        digits_[digit + i] +=
            (term < 0 ? -sign : sign) * std::int64_t{static_cast<std::uint32_t>(shifted >> digitBits * i)};
    }
    first_ = std::min(first_, digit);
    end_ = std::max(end_, digit + 3);
    if (++termsSinceCarry_ == mostTermsWithoutCarry) {
        normalize();
    }
}

void ExactSum::add(std::span<const double> terms) {
    // Near the ends of the range of doubles, the parts of a term would overflow or underflow.
    constexpr double least = 0x1p-900;
    constexpr double greatest = 0x1p900;
    std::array<std::array<double, mostInChunk>, 2> rests;
    for (; terms.size() >= lanes;) {
        const std::size_t count = std::min(terms.size() / lanes * lanes, mostInChunk);
        const double* left = terms.data();
        terms = terms.subspan(count);
        int exponent = exponent_;
        for (std::size_t pass = 0; left != nullptr;) {
            const Extracted found = extract(left, rests[pass % 2].data(), count, exponent);
            if (!(found.largest < greatest) || found.largest < least) {
                std::for_each_n(left, found.largest == 0 ? 0 : count, [this](double term) { add(term); });
                break;
            }
            const int needed = std::ilogb(found.largest) + 1;
            exponent_ = pass == 0 ? needed + 1 : exponent_;
            if (needed > exponent) {
                exponent = needed;
                continue;
            }
            add(found.high);
            add(found.low);
            left = found.largestRest > 0 ? rests[pass++ % 2].data() : nullptr;
            exponent = std::ilogb(std::max(found.largestRest, least)) + 1;
        }
    }
    std::ranges::for_each(terms, [this](double term) { add(term); });
}

void ExactSum::add(const double* array, Runs runs) {
    // The first run gives the exponent. The quick path is given up once a group of runs has left remainders, as terms
    // of very different sizes do.
    for (bool isQuick = false, mayBeQuick = true; !runs.empty(); isQuick = mayBeQuick) {
        std::size_t count = 0;
        for (std::size_t inLane = 0;
             isQuick && count < runs.size() && (inLane += runs[count].second / lanes + 1) <= mostInChunk;) {
            ++count;
        }
        const LaneSums found = count > 0 ? extractRuns(array, runs.first(count), exponent_) : LaneSums{};
        if (count > 0 && !found.hasRests && !found.hasLargeTerms) {
            std::ranges::for_each(found.sums, [this](double sum) { add(sum); });
        } else {
            mayBeQuick = mayBeQuick && (found.hasLargeTerms || !found.hasRests);
            count = std::max<std::size_t>(count, 1);
            std::ranges::for_each(runs.first(count), [&](const auto& run) { add({array + run.first, run.second}); });
        }
        runs = runs.subspan(count);
    }
}

void ExactSum::add(const ExactSum& other) {
    for (int digit = other.first_; digit < other.end_; ++digit) {
        digits_[digit] += other.digits_[digit];
    }
    first_ = std::min(first_, other.first_);
    end_ = std::max(end_, other.end_);
    undefined_ += other.undefined_;
    infiniteAbove_ += other.infiniteAbove_;
    infiniteBelow_ += other.infiniteBelow_;
    normalize();
}

/// Afterwards the digits up to and including `end_` hold the magnitude of the sum.
int ExactSum::carry(std::array<std::int64_t, digitCount>& digits) const {
    for (const int sign : {1, -1}) {
        std::int64_t carried = 0;
        for (int digit = first_; digit <= end_; ++digit) {
            carried += sign * digits_[digit];
            digits[digit] = static_cast<std::uint32_t>(carried);
            carried >>= digitBits;
        }
        if (carried == 0) {
            return sign;
        }
    }
    return 0;
}

void ExactSum::normalize() {
    std::array<std::int64_t, digitCount> digits{};
    const int sign = carry(digits);
    std::ranges::transform(digits, digits_.begin(), [sign](std::int64_t digit) { return sign * digit; });
    end_ += digits_[end_] != 0 ? 1 : 0;
    termsSinceCarry_ = 0;
}

double ExactSum::value() const {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    if (undefined_ != 0 || (infiniteAbove_ != 0 && infiniteBelow_ != 0)) {
        return std::numeric_limits<double>::quiet_NaN();
    }
    if (infiniteAbove_ != 0 || infiniteBelow_ != 0) {
        return infiniteAbove_ != 0 ? infinity : -infinity;
    }
    std::array<std::int64_t, digitCount> digits;
    const int sign = carry(digits);
    int top = end_;
    while (top >= first_ && digits[top] == 0) {
        --top;
    }
    // Three digits have all the bits of a double and more. The last bit says whether anything lies below them.
    __extension__ unsigned __int128 leading = 0;
    for (int digit = top; digit >= first_; --digit) {
        leading = digit > top - 3 ? leading << digitBits | static_cast<std::uint32_t>(digits[digit])
                                  : leading | (digits[digit] != 0 ? 1U : 0U);
    }
    constexpr int leastExponent = std::numeric_limits<double>::min_exponent - std::numeric_limits<double>::digits;
    return leading == 0
               ? 0
               : sign * std::ldexp(static_cast<double>(leading), std::max(top - 2, first_) * digitBits + leastExponent);
}

}  // namespace tessera
