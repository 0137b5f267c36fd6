#include "engine/simulation/quantizer.h"

#include <algorithm>

namespace tessera::simulation {

bool Quantizer::crosses(double& threshold, QuantizerState& state, double value) const {
    double quantum = settings_.size * (1 + state.scale * settings_.ratio);
    const auto direction = static_cast<std::int8_t>((value > threshold ? 1 : 0) - (value < threshold ? 1 : 0));
    if (settings_.method == QuantumSettings::Method::Hysteresis && state.direction != 0 &&
        direction != state.direction) {
        quantum *= 2;
    }
    bool crossed = isTuple(value) != isTuple(threshold);
    if (isTuple(value) && isTuple(threshold)) {
        crossed = !std::ranges::equal(tuples_.elements(value), tuples_.elements(threshold),
                                      [&](double a, double b) { return !inDifferentRegions(a, b, quantum); });
    } else if (!crossed) {
        crossed = inDifferentRegions(value, threshold, quantum);
    }
    if (settings_.dynamic != QuantumSettings::Dynamic::Off) {
        state.scale = crossed == (settings_.dynamic == QuantumSettings::Dynamic::Strategy1) ? 1 : -1;
    }
    if (crossed) {
        threshold = value;
        state.direction = direction;
    }
    return crossed;
}

bool Quantizer::inDifferentRegions(double a, double b, double quantum) const {
    // A value within the tolerance of a boundary has reached it: 0.3 / 0.1 is just below 3.
    const auto region = [&](double x) { return std::trunc((x + std::copysign(tolerance_, x)) / quantum); };
    return !equalNumbers(a, b, tolerance_) && region(a) != region(b);
}

}  // namespace tessera::simulation
