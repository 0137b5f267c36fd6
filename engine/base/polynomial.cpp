#include "engine/base/polynomial.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "engine/base/value.h"

namespace tessera {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

double leastPositiveRootOfQuadratic(double c, double b, double a) {
    const double discriminant = b * b - 4 * a * c;
    if (discriminant < 0) {
        return never;
    }
    // This form does not cancel when a is small, and gives an infinite root when a is 0.
    const double q = -(b + std::copysign(std::sqrt(discriminant), b)) / 2;
    const auto ifPositive = [](double root) { return root > 0 ? root : never; };
    return std::min(ifPositive(q / a), ifPositive(c / q));
}

/// The positive roots, in ascending order. A polynomial is monotonic between the roots of its derivative, so bisection
/// finds them all.
std::vector<double> positiveRoots(std::vector<double> p) {
    while (!p.empty() && p.back() == 0) {
        p.pop_back();
    }
    if (p.size() < 2) {
        return {};
    }
    std::vector<double> derivative;
    double beyondAll = 1;
    for (std::size_t k = 1; k < p.size(); ++k) {
        derivative.push_back(static_cast<double>(k) * p[k]);
        beyondAll += std::abs(p[k - 1] / p.back());
    }
    std::vector<double> ends = positiveRoots(derivative);
    constexpr double farthestRoot = 1e100;
    ends.push_back(std::min(beyondAll, farthestRoot));
    std::vector<double> roots;
    double start = 0;
    for (const double end : ends) {
        const bool negative = evaluatePolynomial(p, start) < 0;
        if (negative != (evaluatePolynomial(p, end) < 0)) {
            double low = start;
            double high = end;
            for (double middle = low + (high - low) / 2; middle > low && middle < high;
                 middle = low + (high - low) / 2) {
                ((evaluatePolynomial(p, middle) < 0) == negative ? low : high) = middle;
            }
            roots.push_back(high);
        }
        start = end;
    }
    return roots;
}

}  // namespace

void shiftPolynomial(std::span<double> coefficients, double shift) {
    for (std::size_t done = 0; done + 1 < coefficients.size(); ++done) {
        for (std::size_t k = coefficients.size() - 1; k > done; --k) {
            coefficients[k - 1] += shift * coefficients[k];
        }
    }
}

double firstExcursion(std::span<const double> coefficients, double bound) {
    if (std::abs(coefficients[0]) >= bound) {
        return 0;
    }
    double first = never;
    for (const double level : {bound, -bound}) {
        if (coefficients.size() == 2 || coefficients.size() == 3) {
            const double curve = coefficients.size() == 3 ? coefficients[2] : 0;
            first = std::min(first, leastPositiveRootOfQuadratic(coefficients[0] - level, coefficients[1], curve));
        } else {
            std::vector<double> p(coefficients.begin(), coefficients.end());
            p[0] -= level;
            const std::vector<double> roots = positiveRoots(p);
            first = roots.empty() ? first : std::min(first, roots.front());
        }
    }
    return first;
}

double firstExcursionOfCubic(const std::array<double, 4>& p, double bound) {
    if (p[3] == 0 || std::abs(p[0]) >= bound) {
        return firstExcursion(std::span(p).first(3), bound);
    }
    // The cubic is monotonic between its turning points. Find the first such stretch that ends out of bounds.
    const std::array slope{p[1], 2 * p[2], 3 * p[3]};
    const auto isOut = [&](double x) { return !(std::abs(evaluatePolynomial(p, x)) < bound); };
    double low = 0;
    double high = leastPositiveRootOfQuadratic(slope[0], slope[1], slope[2]);
    if (high < never && !isOut(high)) {
        low = high;
        high = slope[0] / slope[2] / low;
        high = high > low ? high : never;
    }
    if (high < never && !isOut(high)) {
        low = std::exchange(high, never);
    }
    // The least of these is about the time in which the polynomial can move by the bound.
    double reach = std::min({bound / std::abs(p[1]), std::sqrt(bound / std::abs(p[2])),
                             std::ldexp(1.0, std::ilogb(std::min(bound / std::abs(p[3]), nearlyInfinite)) / 3)});
    for (reach = std::max(reach, std::numeric_limits<double>::min()); low + reach < high && !isOut(low + reach);
         reach *= 2) {
        low += reach;
    }
    high = std::min(high, low + reach);
    // Newton's method, kept between `low` and `high`.
    constexpr int mostSteps = 200;
    constexpr double precision = 1e-10;
    const double level = std::copysign(bound, evaluatePolynomial(p, high));
    double x = high;
    for (int step = 0; step < mostSteps && x < never; ++step) {
        const double beyond = evaluatePolynomial(p, x) - level;
        (beyond * level < 0 ? low : high) = x;
        const double next = x - beyond / evaluatePolynomial(slope, x);
        if (std::abs(next - x) <= precision * x) {
            return next;
        }
        x = next > low && next < high ? next : low + (high - low) / 2;
    }
    return x;
}

}  // namespace tessera
