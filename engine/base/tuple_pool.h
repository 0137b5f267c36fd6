#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/base/time.h"
#include "engine/base/value.h"

namespace tessera {

class StateArchive;

/// Holds the elements of tuples and the coefficients of polynomials, so that either fits wherever a number does.
class TuplePool {
public:
    /// Returns the value that stands for a tuple of these elements.
    double add(std::span<const double> elements);
    /// Returns the value that stands for a polynomial in the milliseconds since `origin`.
    double addPolynomial(Time origin, std::span<const double> coefficients);

    [[nodiscard]] std::span<const double> elements(double tuple) const {
        return stored(tuple).subspan(isPolynomial(tuple) ? 1 : 0);
    }
    /// The value itself, or the first element of a tuple.
    [[nodiscard]] double first(double value) const { return isTuple(value) ? elements(value).front() : value; }
    /// Evaluates a polynomial at a time. Any other value is returned as it is.
    [[nodiscard]] double at(double value, Time time) const {
        return isPolynomial(value) ? evaluate(value, time) : value;
    }
    /// The number of tuples held.
    [[nodiscard]] std::size_t size() const { return tuples_.size() - free_.size(); }

    /// The `=` of the language, on any values. Polynomials are equal if one continues the other.
    [[nodiscard]] bool equal(double a, double b, double tolerance) const {
        return isTuple(a) || isTuple(b) ? equalTuples(a, b, tolerance) : equalNumbers(a, b, tolerance);
    }

    /// True if no rule can tell the two values apart.
    [[nodiscard]] bool identical(double a, double b) const {
        return isTuple(a) && isTuple(b)
                   ? isPolynomial(a) == isPolynomial(b) && std::ranges::equal(stored(a), stored(b), identicalNumbers)
                   : !isTuple(a) && !isTuple(b) && identicalNumbers(a, b);
    }

    /// Spares the tuples among `values` from the next sweep.
    void mark(std::span<const double> values);
    /// Frees every tuple that was not marked since the last sweep. Returns false if a marked tuple is not in the pool.
    bool sweep();

    /// Saves or loads one value, with its elements if it has any, so that another pool can take it in.
    void transferValue(StateArchive& archive, double& value);
    void transfer(StateArchive& archive);

private:
    static std::uint32_t indexOf(double tuple) {
        return static_cast<std::uint32_t>(std::bit_cast<std::uint64_t>(tuple));
    }
    /// The stored numbers of a tuple. A damaged checkpoint can refer to a tuple that does not exist, which reads as
    /// `?`.
    [[nodiscard]] std::span<const double> stored(double tuple) const {
        static constexpr std::array stranger{undefined, undefined};
        const bool known =
            indexOf(tuple) < tuples_.size() && tuples_[indexOf(tuple)].size() > (isPolynomial(tuple) ? 1U : 0U);
        return known ? std::span<const double>(tuples_[indexOf(tuple)]) : stranger;
    }
    [[nodiscard]] double evaluate(double polynomial, Time time) const;
    [[nodiscard]] bool equalTuples(double a, double b, double tolerance) const;

    /// A polynomial's origin, in milliseconds, comes before its coefficients.
    std::vector<std::vector<double>> tuples_;
    std::vector<std::uint32_t> free_;
    std::vector<bool> marked_;
    bool markedMissingTuple_ = false;
};

}  // namespace tessera
