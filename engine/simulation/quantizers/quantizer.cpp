#include "engine/simulation/quantizers/quantizer.h"

#include <algorithm>
#include <utility>

namespace tessera::simulation {

double Quantizer::firstThreshold(double initial) const {
    return usesLevels(initial) ? rule_.levelOf(initial) : initial;
}

bool Quantizer::decide(double& threshold, QuantizerState& state, double value) const {
    if (usesLevels(value)) {
        const double level = rule_.nextLevel(threshold, value);
        return std::exchange(threshold, level) != level;
    }
    const double direction = QuantumRule<double>::directionOf(threshold, value);
    const double quantum = rule_.quantumOf(state.scale, state.direction, direction);
    bool crossed = isTuple(value) != isTuple(threshold);
    if (isPolynomial(value) || isPolynomial(threshold)) {
        // A polynomial leaves any region sooner or later, so a new one always counts as a changed output.
        crossed = !tuples_.equal(value, threshold, tolerance_);
    } else if (isTuple(value) && isTuple(threshold)) {
        crossed = !std::ranges::equal(tuples_.elements(value), tuples_.elements(threshold),
                                      [&](double a, double b) { return rule_.stays(a, b, quantum); });
    } else if (!crossed) {
        crossed = !rule_.stays(value, threshold, quantum);
    }
    if (settings_.dynamic != QuantumSettings::Dynamic::Off) {
        state.scale = static_cast<std::int8_t>(rule_.scaleAfter(crossed));
    }
    if (crossed) {
        threshold = value;
        state.direction = static_cast<std::int8_t>(direction);
    }
    return crossed;
}

}  // namespace tessera::simulation
