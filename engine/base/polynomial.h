#pragma once

#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

// Arithmetic on the polynomials that values follow between events. Each is a list of coefficients, the constant first.
namespace tessera {

inline double evaluatePolynomial(std::span<const double> coefficients, double x) {
    double sum = 0;
    for (std::size_t k = coefficients.size(); k-- > 0;) {
        sum = sum * x + coefficients[k];
    }
    return sum;
}

/// Turns p(x) into p(x + shift).
void shiftPolynomial(std::span<double> coefficients, double shift);

/// The least x ≥ 0 at which abs(p(x)) reaches `bound`; infinity if it never does.
double firstExcursion(std::span<const double> coefficients, double bound);

/// Like firstExcursion(), for a cubic. It is much quicker, and may be off in the last digits.
double firstExcursionOfCubic(const std::array<double, 4>& p, double bound);

/// The least x ≥ 0 at which abs(start + slope * x) reaches `bound`; infinity if it never does.
inline double firstExcursion(double start, double slope, double bound) {
    const double x = (std::copysign(bound, slope) - start) / slope;
    if (std::abs(start) >= bound) {
        return 0;
    }
    return x > 0 ? x : std::numeric_limits<double>::infinity();
}

}  // namespace tessera
