#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/base/value.h"

namespace tessera {

/// Holds the elements of tuples, so that a tuple fits wherever a number does.
class TuplePool {
public:
    /// Returns the value that stands for a tuple of these elements.
    double add(std::span<const double> elements);

    [[nodiscard]] std::span<const double> elements(double tuple) const { return tuples_[indexOf(tuple)]; }
    /// The value itself, or the first element of a tuple.
    [[nodiscard]] double first(double value) const { return isTuple(value) ? elements(value).front() : value; }
    /// The number of tuples held.
    [[nodiscard]] std::size_t size() const { return tuples_.size() - free_.size(); }

    /// The `=` of the language, on any values.
    [[nodiscard]] bool equal(double a, double b, double tolerance) const {
        return isTuple(a) || isTuple(b) ? equalTuples(a, b, tolerance) : equalNumbers(a, b, tolerance);
    }

    /// Spares the tuples among `values` from the next sweep.
    void mark(std::span<const double> values);
    /// Frees every tuple that was not marked since the last sweep.
    void sweep();

private:
    static std::uint32_t indexOf(double tuple) {
        return static_cast<std::uint32_t>(std::bit_cast<std::uint64_t>(tuple));
    }
    [[nodiscard]] bool equalTuples(double a, double b, double tolerance) const;

    std::vector<std::vector<double>> tuples_;
    std::vector<std::uint32_t> free_;
    std::vector<bool> marked_;
};

}  // namespace tessera
