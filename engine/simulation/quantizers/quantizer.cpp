#include "engine/simulation/quantizers/quantizer.h"

#include <algorithm>

namespace tessera::simulation {

double Quantizer::firstThreshold(double initial) const {
    return usesLevels(initial) ? settings_.size * std::floor((initial + tolerance_) / settings_.size) : initial;
}

bool Quantizer::changesLevel(double& level, double value) const {
    const double before = level;
    if (!(value + tolerance_ < level + settings_.size)) {
        level = firstThreshold(value);
    } else if (value - tolerance_ <= level - settings_.width && value + tolerance_ < level) {
        // The highest level that the value has not fallen out of, and never one below the value itself.
        const double highest = std::ceil((value - tolerance_ + settings_.width) / settings_.size) - 1;
        level = std::max(settings_.size * highest, firstThreshold(value));
    }
    return level != before;
}

bool Quantizer::decide(double& threshold, QuantizerState& state, double value) const {
    if (usesLevels(value)) {
        return changesLevel(threshold, value);
    }
    double quantum = settings_.size * (1 + state.scale * settings_.ratio);
    const auto direction = static_cast<std::int8_t>((value > threshold ? 1 : 0) - (value < threshold ? 1 : 0));
    if (settings_.method == QuantumSettings::Method::Hysteresis && state.direction != 0 &&
        direction != state.direction) {
        quantum *= 2;
    }
    bool crossed = isTuple(value) != isTuple(threshold);
    if (isPolynomial(value) || isPolynomial(threshold)) {
        // A polynomial leaves any region sooner or later, so a new one is always news.
        crossed = !tuples_.equal(value, threshold, tolerance_);
    } else if (isTuple(value) && isTuple(threshold)) {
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
    return !equalNumbers(a, b, tolerance_) && regionOf(a, quantum) != regionOf(b, quantum);
}

}  // namespace tessera::simulation
