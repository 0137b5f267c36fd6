#include "engine/analysis/fitting/segment_fit.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

#include "engine/base/polynomial.h"

namespace tessera::analysis {
namespace {

using Numbers = std::span<const double>;

/// Gaussian elimination with partial pivoting. The last column is the right-hand side.
std::vector<double> solve(std::vector<std::vector<double>> rows) {
    const std::size_t n = rows.size();
    for (std::size_t i = 0; i < n; ++i) {
        std::swap(rows[i], *std::ranges::max_element(std::span(rows).subspan(i), {},
                                                     [i](const auto& row) { return std::abs(row[i]); }));
        for (std::size_t other = 0; other < n; ++other) {
            const double factor = other == i ? 0 : rows[other][i] / rows[i][i];
            for (std::size_t column = i; column <= n; ++column) {
                rows[other][column] -= factor * rows[i][column];
            }
        }
    }
    std::vector<double> solution(n);
    for (std::size_t i = 0; i < n; ++i) {
        solution[i] = rows[i][n] / rows[i][i];
    }
    return solution;
}

/// The polynomial that misses the reference samples by `level`, with alternating signs. Without `level`, it passes
/// through them.
std::vector<double> levelledPolynomial(Numbers times, Numbers values, const std::vector<std::size_t>& reference,
                                       double* level) {
    const std::size_t terms = reference.size() - (level != nullptr ? 1 : 0);
    // The equations are well conditioned only for x from -1 to 1.
    const double half = times.size() > 1 ? (times.back() - times.front()) / 2 : 1;
    std::vector<std::vector<double>> rows;
    for (const std::size_t sample : reference) {
        std::vector<double>& row = rows.emplace_back(1, 1.0);
        while (row.size() < terms) {
            row.push_back(row.back() * ((times[sample] - times.front()) / half - 1));
        }
        if (level != nullptr) {
            row.push_back(rows.size() % 2 == 1 ? 1 : -1);
        }
        row.push_back(values[sample]);
    }
    std::vector<double> coefficients = solve(rows);
    if (level != nullptr) {
        *level = coefficients.back();
        coefficients.pop_back();
    }
    shiftPolynomial(coefficients, -1);
    for (std::size_t k = 1; k < terms; ++k) {
        coefficients[k] /= std::pow(half, k);
    }
    return coefficients;
}

/// Puts `worst` among the reference samples so that the signs of their errors still alternate.
void exchange(std::vector<std::size_t>& reference, std::size_t worst, bool positive, bool firstIsPositive) {
    const auto sameSign = [&](std::size_t place) { return (place % 2 == 0) == (firstIsPositive == positive); };
    const std::size_t after = std::ranges::lower_bound(reference, worst) - reference.begin();
    if (after < reference.size() && sameSign(after)) {
        reference[after] = worst;
    } else if (after > 0 && sameSign(after - 1)) {
        reference[after - 1] = worst;
    } else if (after == 0) {
        reference.pop_back();
        reference.insert(reference.begin(), worst);
    } else {
        reference.erase(reference.begin());
        reference.push_back(worst);
    }
}

/// Fits one polynomial by Remez's exchange algorithm, and stops as soon as it is known whether one fits the tolerance.
std::optional<std::vector<double>> fitOne(Numbers times, Numbers values, std::size_t order, double tolerance) {
    if (std::ranges::all_of(values, [&](double value) { return value == values[0]; })) {
        return std::vector{values[0]};
    }
    const std::size_t points = std::min(times.size(), order + 2);
    std::vector<std::size_t> reference(points);
    for (std::size_t i = 0; i < points; ++i) {
        const double spread =
            (1 - std::cos(std::numbers::pi * static_cast<double>(i) / static_cast<double>(points - 1))) / 2;
        reference[i] = i + static_cast<std::size_t>(std::lround(spread * static_cast<double>(times.size() - points)));
    }
    constexpr int mostAttempts = 300;
    for (int attempt = 0; attempt < mostAttempts; ++attempt) {
        double level = 0;
        std::vector<double> coefficients =
            levelledPolynomial(times, values, reference, points == order + 2 ? &level : nullptr);
        if (!(std::abs(level) <= tolerance)) {
            break;
        }
        std::size_t worst = 0;
        double worstError = 0;
        for (std::size_t i = 0; i < times.size(); ++i) {
            if (const double error = values[i] - evaluatePolynomial(coefficients, times[i] - times[0]);
                !(std::abs(error) <= std::abs(worstError))) {
                worst = i;
                worstError = error;
            }
        }
        if (std::abs(worstError) <= tolerance) {
            return coefficients;
        }
        if (std::ranges::binary_search(reference, worst)) {
            break;  // Rounding, not the data, is in the way.
        }
        exchange(reference, worst, worstError > 0, level >= 0);
    }
    return std::nullopt;
}

}  // namespace

std::vector<Segment> fitSegments(Numbers times, Numbers values, std::size_t order, double tolerance) {
    std::vector<Segment> segments;
    std::size_t stretchEnd = 0;
    for (std::size_t first = 0; first < times.size();) {
        const bool defined = std::isfinite(values[first]);
        while (stretchEnd < times.size() && (stretchEnd <= first || std::isfinite(values[stretchEnd]) == defined)) {
            ++stretchEnd;
        }
        Segment& segment =
            segments.emplace_back(Segment{first, defined ? std::vector{values[first]} : std::vector<double>()});
        // Doubling, then halving, finds the longest length that fits.
        std::size_t fits = defined ? 1 : stretchEnd - first;
        std::size_t fails = stretchEnd - first + 1;
        while (fits + 1 < fails) {
            const std::size_t length = std::min(2 * fits, (fits + fails) / 2);
            if (auto fitted = fitOne(times.subspan(first, length), values.subspan(first, length), order, tolerance)) {
                segment.coefficients = std::move(*fitted);
                fits = length;
            } else {
                fails = length;
            }
        }
        first += fits;
    }
    return segments;
}

}  // namespace tessera::analysis
