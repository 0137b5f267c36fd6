#pragma once

#include "engine/rules/interpreter.h"
#include "engine/simulation/increments/common_step.h"
#include "engine/simulation/increments/step_clock.h"

namespace tessera::simulation {

/// Watches the parts of a space's rules that are the same in all cells, but follow the time or a measure. A leap ends
/// where one of them jumps, and a measure that changes none of them disturbs no cell.
class SharedTerms {
public:
    /// Without `hasConstantStep`, no condition on the time counts as shared, since steps of varying length cannot be
    /// foreseen.
    SharedTerms(const CommonStep& step, const rules::Environment& environment, bool hasConstantStep);

    /// True if the rules read the time other than in conditions that are the same for all cells.
    [[nodiscard]] bool readTimeFreely() const { return readTimeFreely_; }
    /// The end of the first step, up to `end`, at which a shared condition on the time differs from what it is now; or
    /// infinity.
    Time nextJump(const StepClock& clock, Time end);
    /// Evaluates the shared terms that depend on measures, and returns true if any has changed since the last call.
    bool takeMeasures();
    void transfer(StateArchive& archive) { archive.list(lastOfMeasures_); }

private:
    void find(const model::Rule& rule, bool hasConstantStep);
    bool update(const std::vector<model::Expression>& terms, std::vector<double>& values);

    rules::Environment env_;
    rules::Interpreter interpreter_{env_};
    std::vector<model::Expression> ofTime_;
    std::vector<model::Expression> ofMeasures_;
    std::vector<double> lastOfMeasures_;
    bool readTimeFreely_ = false;
};

}  // namespace tessera::simulation
