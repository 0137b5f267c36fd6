#pragma once

#include <algorithm>

#include "engine/base/value.h"

// The meaning of the operators on numbers and `?`. Truth values are 1, 0 and `?`.
namespace tessera::rules {

constexpr double truth(bool holds) {
    return holds ? 1 : 0;
}

inline double logicalAnd(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
}

inline double logicalOr(double a, double b) {
    return a == 1 || b == 1 ? 1 : a + b;
}

inline double logicalXor(double a, double b) {
    return std::abs(a - b);
}

inline double implies(double a, double b) {
    return a == 0 || b == 1 ? 1 : a * b;
}

inline double equivalent(double a, double b) {
    return truth(equalNumbers(a, b, 0));
}

/// One `?` makes it undefined, and two make it false.
inline double less(double a, double b) {
    return std::isnan(a) != std::isnan(b) ? undefined : truth(a < b);
}

/// `a <= b`, given the answer to `a = b`. One `?` makes it undefined, and two make it true.
inline double lessOrEqual(double a, double b, bool equal) {
    return std::isnan(a) != std::isnan(b) ? undefined : truth(equal || a < b);
}

/// A divisor within `tolerance` of zero gives `?`.
inline double divide(double a, double b, double tolerance) {
    return std::abs(b) <= tolerance ? undefined : a / b;
}

/// CD++ has no infinity: an overflow gives the largest double.
inline double saturate(double x) {
    constexpr double largest = std::numeric_limits<double>::max();
    const double capped = x > largest ? largest : x;
    return capped < -largest ? -largest : capped;
}

}  // namespace tessera::rules
