#pragma once

#include <cmath>
#include <cstdint>
#include <optional>

#include "engine/base/value.h"

namespace tessera::simulation {

/// A range of whole numbers that fit in a byte, and perhaps `?`.
struct ByteRange {
    static constexpr int widest = 127;
    /// The byte that stands for `?`.
    static constexpr int undefinedByte = -128;

    int least = -widest;
    int greatest = widest;
    bool hasUndefined = true;

    /// The byte that stands for a value, or nothing if the value is outside the range. That includes -0, which some
    /// functions tell from 0.
    [[nodiscard]] std::optional<std::int8_t> byteOf(double value) const {
        if (value >= least && value <= greatest) {
            const auto byte = static_cast<std::int8_t>(value);
            return identicalNumbers(byte, value) ? std::optional(byte) : std::nullopt;
        }
        return hasUndefined && isUndefined(value) ? std::optional<std::int8_t>(undefinedByte) : std::nullopt;
    }
    friend bool operator==(ByteRange, ByteRange) = default;
    static double valueOf(int byte) { return byte == undefinedByte ? undefined : byte; }
};

}  // namespace tessera::simulation
