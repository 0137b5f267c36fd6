#pragma once

#include <algorithm>
#include <vector>

#include "engine/simulation/quantizers/quantum_settings.h"

namespace tessera::simulation {

/// Decides whether a cell with no output pending takes a next step, from what its evaluation has changed. RuleSpace
/// applies it to numbers, and the row kernel to the nodes of a graph.
///
/// Under `-c auto` a cell steps after its rule's delay, if the value of a port has moved by more than the tolerance.
/// Under `-c TIME` it steps after that time. It sleeps instead if no bit of its state has changed, and its rules would
/// give the same at any later time.
class StepRule {
public:
    /// `restfulLists` says for each rule list whether its rules would give the same at any later time.
    StepRule(const QuantumSettings& quantum, double tolerance, std::vector<bool> restfulLists = {})
        : quantum_(quantum),
          tolerance_(tolerance),
          restful_(std::move(restfulLists)),
          anyCanSleep_(std::ranges::count(restful_, true) > 0) {}

    /// True if the cells of this rule list step whatever their evaluation has changed.
    [[nodiscard]] bool alwaysSteps(std::size_t list) const { return quantum_.keepAlive && !restful_[list]; }
    /// True if a step depends on the values that a cell has computed for its ports, and on nothing else.
    [[nodiscard]] bool watchesMoves() const { return quantum_.stepsByRules(); }
    /// True if a step depends on all that a cell keeps to itself: the values computed for its ports, its variables, and
    /// the scales of its quanta.
    [[nodiscard]] bool watchesState() const { return anyCanSleep_; }

    /// Whether this change of a watched value calls for a step. `values` compares them, as a TuplePool does.
    template <typename Values, typename Value>
    [[nodiscard]] auto callsForStep(Values& values, Value before, Value after) const {
        return watchesMoves() ? !values.equal(after, before, tolerance_) : !values.identical(after, before);
    }

    /// The time until the step, for a cell whose rule has this delay.
    [[nodiscard]] Time period(Time delay) const { return quantum_.keepAlive.value_or(delay); }

private:
    const QuantumSettings& quantum_;
    double tolerance_;
    std::vector<bool> restful_;
    bool anyCanSleep_;
};

}  // namespace tessera::simulation
