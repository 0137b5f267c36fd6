#pragma once

#include "engine/analysis/debugging/explanation.h"

namespace tessera::analysis {

/// What an Explainer looks at while it replays a run: a cell or an atomic model.
class Inquiry {
public:
    virtual ~Inquiry() = default;

    /// Called whenever the replay has gone to a checkpoint, and so has a new simulation.
    virtual void attach() = 0;
    virtual void afterRound() {}
    /// Called once, when the replay is at the time in question.
    virtual void noteState() = 0;
    /// True if the stretches replayed so far had the evaluation or the transition to explain.
    [[nodiscard]] virtual bool hasFound() const = 0;
    virtual void describe(Explanation& answer) = 0;
};

}  // namespace tessera::analysis
