#pragma once

#include <memory>

#include "engine/analysis/debugging/explanation.h"
#include "engine/analysis/debugging/inquiry.h"
#include "engine/analysis/frames/follower.h"
#include "engine/recording/saved/replay.h"
#include "engine/rules/rule_trace.h"
#include "engine/simulation/grid/holdings.h"

namespace tessera::analysis {

/// Finds out why a cell has its value, or an atomic model its state. It answers a Question by replaying the run with a
/// watch on it: first from the last checkpoint before the time, and then, until the evaluation is found, the stretches
/// before that.
class Explainer {
public:
    /// Throws SettingError if the playback is of a log, which has no rules.
    Explainer(std::unique_ptr<recording::Playback> playback, const Question& question);
    Explainer(const Explainer&) = delete;
    Explainer& operator=(const Explainer&) = delete;

    /// Works on the question until the deadline. Returns true once the answer is ready. Throws FileError.
    bool work(Deadline deadline);
    [[nodiscard]] const Explanation& answer() const { return answer_; }

private:
    void beginStretch(Time end);
    void playRound();

    std::unique_ptr<recording::Replay> replay_;
    std::unique_ptr<Inquiry> inquiry_;
    Explanation answer_;
    Time end_;
    /// The start of the stretch that is being replayed; none if it starts with the run.
    std::optional<Time> start_;
    bool failed_ = false;
    bool hasState_ = false;
};

}  // namespace tessera::analysis
