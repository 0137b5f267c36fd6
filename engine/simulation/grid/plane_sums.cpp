#include "engine/simulation/grid/plane_sums.h"

#include <algorithm>

#include "engine/base/instructions.h"
#include "engine/base/value.h"

namespace tessera::simulation {

TESSERA_FOR_WIDEST_VECTORS void addMultiple(double* __restrict to, double factor, const double* __restrict from,
                                            std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
        to[i] += factor * from[i];
    }
}

TESSERA_FOR_WIDEST_VECTORS void addMultiples(double* __restrict to, double factor, const double* __restrict from,
                                             double otherFactor, const double* __restrict other, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
        to[i] += factor * from[i] + otherFactor * other[i];
    }
}

TESSERA_FOR_WIDEST_VECTORS std::int64_t countNotFinite(std::span<const double> values) {
    std::int64_t count = 0;
    for (const double value : values) {
        count += isNotFinite(value) ? 1 : 0;
    }
    return count;
}

/// Magnitudes have the same order as their bits, and comparisons of those integers can be vectorized.
TESSERA_FOR_WIDEST_VECTORS double largestFinite(const double* values, std::size_t count, double soFar) {
    constexpr auto infinity = std::bit_cast<std::int64_t>(std::numeric_limits<double>::infinity());
    auto largest = std::bit_cast<std::int64_t>(soFar);
    for (std::size_t i = 0; i < count; ++i) {
        const auto bits = std::bit_cast<std::int64_t>(std::abs(values[i]));
        largest = std::max(largest, bits < infinity ? bits : 0);
    }
    return std::bit_cast<double>(largest);
}

int levelOf(double size) {
    constexpr int fractionBits = std::numeric_limits<double>::digits - 1;
    constexpr int bias = std::numeric_limits<double>::max_exponent - 2;
    const auto exponent = static_cast<int>(std::bit_cast<std::uint64_t>(std::abs(size)) >> fractionBits);
    return std::clamp(exponent - bias + levelOfOne, 0, UINT8_MAX);
}

TESSERA_FOR_WIDEST_VECTORS std::uint64_t levelsFrom(int least, const unsigned char* levels) {
    std::uint64_t found = 0;
    for (std::uint64_t bit = 0; bit < 64; ++bit) {
        found |= std::uint64_t{levels[bit] >= least ? 1U : 0U} << bit;
    }
    return found;
}

TESSERA_FOR_WIDEST_VECTORS void raiseLevels(unsigned char* __restrict levels, double factor,
                                            const double* __restrict values, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
        levels[i] = std::max(levels[i], static_cast<unsigned char>(levelOf(factor * values[i])));
    }
}

}  // namespace tessera::simulation
