#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>

namespace tessera {

/// A sum of doubles that is rounded only when it is read. So it has the same bits in whatever order its terms come, and
/// a term can be taken out again without a trace.
class ExactSum {
public:
    void add(double term) { put(term, 1); }
    void remove(double term) { put(term, -1); }
    /// Adds all the terms, much more quickly than adding them one by one.
    void add(std::span<const double> terms);
    /// Adds several stretches of an array, each given by its start and its length. That is quicker still.
    void add(const double* array, std::span<const std::pair<std::uint32_t, std::uint32_t>> runs);
    void add(const ExactSum& other);

    /// The rounded sum. It is NaN if a term is NaN, or if there are infinities of both signs.
    [[nodiscard]] double value() const;

private:
    static constexpr int digitBits = 32;
    /// Enough for the 2,098 bits that doubles span, and for the carries of any number of terms.
    static constexpr int digitCount = 70;

    void put(double term, int sign);
    /// Writes the digits in use to `digits`, least first and with carries propagated. Returns the sign of the sum.
    int carry(std::array<std::int64_t, digitCount>& digits) const;
    void normalize();

    /// The sum of the finite terms in units of the least double, to the base 2^32. A digit may have any sign.
    std::array<std::int64_t, digitCount> digits_{};
    int first_ = digitCount;
    int end_ = 0;
    std::int64_t termsSinceCarry_ = 0;
    std::int64_t undefined_ = 0;
    std::int64_t infiniteAbove_ = 0;
    std::int64_t infiniteBelow_ = 0;
    /// The exponent that was large enough for the last list of terms.
    int exponent_ = 0;
};

}  // namespace tessera
