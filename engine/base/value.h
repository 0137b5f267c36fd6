#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

// The values that cells hold and ports carry. A value is one double: a number, `?` (NaN), or a tuple (a NaN that
// carries an index into a TuplePool). A polynomial in time is a special kind of tuple.
namespace tessera {

inline constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
inline constexpr double defaultTolerance = 1e-8;
/// A step or a rate of this size or more counts as infinite.
inline constexpr double nearlyInfinite = 1e300;
inline constexpr std::uint64_t tupleTag = 0x7FFC0000;
inline constexpr std::uint64_t polynomialTag = tupleTag + 1;

constexpr bool isTuple(double value) {
    return std::bit_cast<std::uint64_t>(value) >> 33 == tupleTag >> 1;
}

constexpr bool isPolynomial(double value) {
    return std::bit_cast<std::uint64_t>(value) >> 32 == polynomialTag;
}

inline bool isUndefined(double value) {
    return std::isnan(value) && !isTuple(value);
}

/// Whether the value is `?` or an infinity.
inline bool isNotFinite(double value) {
    return !std::isfinite(value) && !isTuple(value);
}

/// The `=` of the language, on numbers and `?`.
inline bool equalNumbers(double a, double b, double tolerance) {
    return (a >= b - tolerance && a <= b + tolerance) || (std::isnan(a) && std::isnan(b));
}

inline bool identicalNumbers(double a, double b) {
    return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b) || (std::isnan(a) && std::isnan(b));
}

/// What a step from one value to the next adds to the activity. A step from or to `?` or infinity adds nothing.
inline double variation(double from, double to) {
    const double distance = std::abs(to - from);
    return distance < nearlyInfinite ? distance : 0;
}

/// `value` as CD++ stores it in a float. What a float cannot hold stays as it is.
inline double singlePrecision(double value) {
    return std::abs(value) <= std::numeric_limits<float>::max() ? static_cast<float>(value) : value;
}

/// True for exactly equal numbers, with no tolerance, and for two values that are both `?`.
inline bool isSameValue(double a, double b) {
    return a == b || (std::isnan(a) && std::isnan(b));
}

}  // namespace tessera
