#pragma once

#include <bit>
#include <cstdint>
#include <string_view>

#include "engine/base/time.h"
#include "engine/base/tuple_pool.h"

namespace tessera::simulation {

/// Boils one fact about a run, such as "this port of this cell holds 3", down to 64 bits. The digest of a run is the
/// sum of its facts, so their order does not matter and ranks can add theirs up. Saved runs store such sums, so the
/// arithmetic here never changes.
class Fact {
public:
    [[nodiscard]] Fact with(std::uint64_t number) const {
        // This is the last step of SplitMix64, after which each output bit depends on all input bits.
        std::uint64_t bits = (bits_ ^ number) + 0x9E3779B97F4A7C15;
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
        return Fact(bits ^ bits >> 31);
    }
    [[nodiscard]] Fact with(Time time) const {
        return with(static_cast<std::uint64_t>(time.ticks())).with(static_cast<std::uint64_t>(time.ticks() >> 64));
    }
    [[nodiscard]] Fact with(std::string_view name) const {
        Fact fact = with(name.size());
        for (const unsigned char letter : name) {
            fact = fact.with(letter);
        }
        return fact;
    }
    /// A tuple counts by its elements, and not by its place in the pool.
    [[nodiscard]] Fact withValue(double value, const TuplePool& tuples) const {
        if (!isTuple(value)) {
            return withNumber(value);
        }
        Fact fact = with(tuples.elements(value).size());
        for (const double element : tuples.elements(value)) {
            fact = fact.withNumber(element);
        }
        return fact;
    }

    Fact() = default;
    [[nodiscard]] std::uint64_t bits() const { return bits_; }

private:
    explicit Fact(std::uint64_t bits) : bits_(bits) {}
    /// All NaNs count as the same `?`, and both zeros as the same 0.
    [[nodiscard]] Fact withNumber(double number) const {
        return with(std::bit_cast<std::uint64_t>(std::isnan(number) ? undefined : number + 0.0));
    }

    std::uint64_t bits_ = 0;
};

}  // namespace tessera::simulation
