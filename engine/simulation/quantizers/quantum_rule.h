#pragma once

#include <cmath>
#include <cstdint>

#include "engine/base/value.h"
#include "engine/simulation/quantizers/quantum_settings.h"

namespace tessera::simulation {

inline double choose(bool condition, double a, double b) {
    return condition ? a : b;
}

/// Older processors have no instruction for trunc.
inline double truncated(double number) {
    constexpr double wholeFrom = 0x1p52;
    return std::abs(number) < wholeFrom ? static_cast<double>(static_cast<std::int64_t>(number)) : number;
}

/// The arithmetic of quantizing one number. `Real` is a double in Quantizer, and a node of a graph in the row kernel.
template <typename Real>
class QuantumRule {
public:
    QuantumRule(const QuantumSettings& settings, double tolerance) : settings_(settings), tolerance_(tolerance) {}

    /// 1 if the value has risen from the threshold, -1 if it has fallen, and otherwise 0.
    [[nodiscard]] static Real directionOf(Real threshold, Real value) {
        return choose(threshold < value, 1, choose(value < threshold, -1, 0));
    }

    /// The quantum of a cell with this scale. Under hysteresis it is doubled where the value turns back.
    [[nodiscard]] Real quantumOf(Real scale, Real lastDirection, Real direction) const {
        const Real quantum = (scale * settings_.ratio + 1) * settings_.size;
        return settings_.method == QuantumSettings::Method::Hysteresis
                   ? choose(lastDirection == 0 || lastDirection == direction, quantum, quantum * 2)
                   : quantum;
    }

    /// A value within the tolerance of a boundary has reached it: 0.3 / 0.1 is just below 3.
    [[nodiscard]] Real regionOf(Real value, Real quantum) const {
        using std::copysign;
        return truncated((value + copysign(tolerance_, value)) / quantum);
    }

    [[nodiscard]] auto stays(Real value, Real threshold, Real quantum) const {
        return regionOf(value, quantum) == regionOf(threshold, quantum) || equalNumbers(value, threshold, tolerance_);
    }

    /// The scale of a dynamic quantum after a value that has crossed it, or has not.
    template <typename Truth>
    [[nodiscard]] Real scaleAfter(Truth crossed) const {
        const double onCrossing = settings_.dynamic == QuantumSettings::Dynamic::Strategy1 ? 1 : -1;
        return choose(crossed, onCrossing, -onCrossing);
    }

    // The level in which a value lies. This and nextLevel() are for formal hysteresis, in which the threshold is the
    // lower boundary of the cell's level.
    [[nodiscard]] Real levelOf(Real value) const {
        using std::floor;
        return floor((value + tolerance_) / settings_.size) * settings_.size;
    }
    [[nodiscard]] Real nextLevel(Real level, Real value) const {
        using std::ceil;
        const Real own = levelOf(value);
        // The highest level that the value has not fallen out of, and never one below the value itself.
        const Real highest = (ceil((value - tolerance_ + settings_.width) / settings_.size) - 1) * settings_.size;
        const auto falls = value - tolerance_ <= level - settings_.width && value + tolerance_ < level;
        return choose(value + tolerance_ < level + settings_.size,
                      choose(falls, choose(highest < own, own, highest), level), own);
    }

private:
    const QuantumSettings& settings_;
    double tolerance_;
};

}  // namespace tessera::simulation
