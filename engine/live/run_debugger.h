#pragma once

#include "engine/analysis/debugging/explainer.h"
#include "engine/live/snapshot.h"

namespace tessera::live {

/// The part of a live run that watches for breakpoints and explains why a cell has its value.
class RunDebugger {
public:
    explicit RunDebugger(analysis::RunLibrary& library) : library_(library) {}

    void setBreakpoints(analysis::Breakpoints breakpoints, const recording::Replay& head);
    [[nodiscard]] bool needsEachRound() const { return watch_ && (watch_->needsChanges() || watch_->hasRules()); }
    [[nodiscard]] bool needsChanges() const { return watch_ && watch_->needsChanges(); }
    /// Call after each round of the head. Returns true if the run should stop.
    bool stops();

    void ask(const std::optional<analysis::Question>& question);
    [[nodiscard]] bool busy() const { return question_ && !answer_; }
    void work(analysis::Deadline deadline);
    void report(Snapshot& snapshot) const;

private:
    analysis::RunLibrary& library_;
    std::optional<analysis::BreakpointWatch> watch_;
    std::optional<analysis::BreakpointHit> hit_;
    std::optional<language::Diagnostic> caveat_;
    std::optional<analysis::Question> question_;
    std::optional<analysis::Explainer> explainer_;
    std::shared_ptr<const analysis::Explanation> answer_;
};

}  // namespace tessera::live
