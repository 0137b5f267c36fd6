#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include "engine/base/maths.h"
#include "engine/base/time.h"

namespace tessera {

/// The two forms of Philox (Salmon et al. 2011), both with ten rounds. Vector instructions make Philox4x32 about four
/// times as fast. Their draws differ, so a model uses Philox4x64 unless it asks for the other.
enum class Generator : std::uint8_t { Philox4x64, Philox4x32 };

/// Identifies one random draw of a run, by everything that it depends on.
/// No state is carried between draws, so their order cannot matter.
struct RandomKey {
    std::uint64_t seed = 0;
    std::uint64_t component = 0;
    std::uint64_t cell = 0;
    Time time;
    std::uint32_t round = 0;
    /// Which of the model's calls of a random function this is.
    std::uint32_t draw = 0;
    Generator generator = Generator::Philox4x64;

    /// The generator's counter for the first block of the stream.
    [[nodiscard]] std::array<std::uint64_t, 4> counter() const {
        return {cell, static_cast<std::uint64_t>(time.ticks()),
                static_cast<std::uint64_t>(time.ticks() >> 64) << 32 | round, std::uint64_t{draw} << 32};
    }

    /// The key for Philox4x32, whose counter holds the cell, the draw and the lower 64 bits of the time. The key has
    /// too few bits for the remaining fields, so they are hashed into it. Each further block of a stream uses the next
    /// key.
    [[nodiscard]] std::uint64_t narrowKey() const {
        // The finalizer of SplitMix64, which is one to one.
        const auto mixed = [](std::uint64_t bits) {
            bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
            bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
            return bits ^ bits >> 31;
        };
        return mixed(mixed(mixed(seed) + component) + counter()[2]);
    }
};

/// One block of Philox4x32, as two words. The first word of each pair is the lower half.
std::array<std::uint64_t, 2> philox4x32Block(std::array<std::uint64_t, 2> counter, std::uint64_t key);

/// Draws random numbers that can be reproduced from their key.
/// The generator is Philox, and the algorithms of the distributions are fixed here and not left to a standard library.
/// A parameter outside a distribution's domain gives NaN.
class RandomStream {
public:
    explicit RandomStream(const RandomKey& key, const Maths& maths = portableMaths);

    /// A uniform draw from the open interval (0, 1).
    double unit();
    double uniform(double low, double high);
    double normal(double mean, double deviation);
    double exponential(double mean);
    double gamma(double rate, double shape);
    double beta(double a, double b);
    double chiSquare(double degrees);
    double fisher(double numeratorDegrees, double denominatorDegrees);
    double poisson(double mean);
    double binomial(double trials, double probability);

private:
    void refill();

    const Maths* maths_;
    Generator generator_;
    std::array<std::uint64_t, 2> key_;
    std::array<std::uint64_t, 4> counter_;
    std::array<std::uint64_t, 4> block_{};
    std::size_t used_ = block_.size();
};

/// The uniform draw that a seed has for a key, in every cell and at every time.
inline double drawOfSeed(std::uint64_t seed, double key) {
    // No component has this number, so no other draw has the same key.
    return std::isnan(key) ? key
                           : RandomStream({seed, UINT64_MAX, std::bit_cast<std::uint64_t>(key + 0.0), Time()}).unit();
}

}  // namespace tessera
