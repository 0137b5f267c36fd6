#pragma once

#include <cstdint>

#include "engine/base/tuple_pool.h"
#include "engine/simulation/quantizers/quantum_settings.h"

namespace tessera::simulation {

/// What a quantizer remembers of one port of one cell, besides the threshold value.
struct QuantizerState {
    /// The sign of the last change that was scheduled; 0 before the first.
    std::int8_t direction = 0;
    /// The quantum is Q(1 + scale × ratio).
    std::int8_t scale = 0;
};

/// Decides which of a cell's computed values its neighbours get to see.
class Quantizer {
public:
    Quantizer(const QuantumSettings& settings, double tolerance, const TuplePool& tuples)
        : settings_(settings), tolerance_(tolerance), tuples_(tuples) {}

    /// What `threshold` starts as, for a port with this initial value.
    [[nodiscard]] double firstThreshold(double initial) const;
    /// True when `value` lies in another region than `threshold`, which it then replaces. The threshold is the last
    /// value scheduled or, under formal hysteresis, the boundary of the current level.
    bool crosses(double& threshold, QuantizerState& state, double value) const {
        // Most values stay in their regions, and under a fixed quantum that changes nothing.
        return (!fixed_ || !(regionOf(value, settings_.size) == regionOf(threshold, settings_.size))) &&
               decide(threshold, state, value);
    }

private:
    [[nodiscard]] bool usesLevels(double value) const {
        return settings_.method == QuantumSettings::Method::FormalHysteresis && !std::isnan(value);
    }
    /// A value within the tolerance of a boundary has reached it: 0.3 / 0.1 is just below 3.
    [[nodiscard]] double regionOf(double value, double quantum) const {
        constexpr double wholeFrom = 0x1p52;  // Older processors have no instruction for trunc.
        const double quanta = (value + std::copysign(tolerance_, value)) / quantum;
        return std::abs(quanta) < wholeFrom ? static_cast<double>(static_cast<std::int64_t>(quanta)) : quanta;
    }
    bool decide(double& threshold, QuantizerState& state, double value) const;
    bool changesLevel(double& level, double value) const;
    [[nodiscard]] bool inDifferentRegions(double a, double b, double quantum) const;

    const QuantumSettings& settings_;
    double tolerance_;
    const TuplePool& tuples_;
    bool fixed_ =
        settings_.method == QuantumSettings::Method::Standard && settings_.dynamic == QuantumSettings::Dynamic::Off;
};

}  // namespace tessera::simulation
