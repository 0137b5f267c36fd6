#pragma once

#include <memory>

#include "engine/analysis/debugging/explanation.h"
#include "engine/analysis/frames/follower.h"
#include "engine/recording/saved/replay.h"
#include "engine/rules/rule_trace.h"
#include "engine/simulation/grid/holdings.h"

namespace tessera::analysis {

/// Finds out why a cell has its value. It answers a Question by replaying the run with a watch on the cell: first from
/// the last checkpoint before the time, and then, until the evaluation is found, the stretches before that.
class Explainer {
public:
    /// Throws SettingError if the playback is of a log, which has no rules.
    Explainer(std::unique_ptr<recording::Playback> playback, const Question& question);
    Explainer(const Explainer&) = delete;
    Explainer& operator=(const Explainer&) = delete;

    /// True once the answer is there. Throws FileError.
    bool work(Deadline deadline);
    [[nodiscard]] const Explanation& answer() const { return answer_; }

private:
    /// One evaluation of the cell's rules, as seen during the replay.
    struct Sighting {
        rules::RuleTrace trace;
        Time time;
        std::uint32_t round = 0;
        std::uint64_t rounds = 0;
        std::vector<Explanation::Line> causes{};
    };

    void beginStretch(Time end);
    void watch(const model::RuleList& list);
    void playRound();
    [[nodiscard]] std::vector<std::uint64_t> dueAtQuestion() const;
    void describeState();
    void describeEvaluation();
    [[nodiscard]] const simulation::CellSpace& space() const {
        return replay_->simulation().space(answer_.question.space);
    }

    std::unique_ptr<recording::Replay> replay_;
    Explanation answer_;
    rules::Slot cell_ = 0;
    Time end_;
    /// Of the stretch; none if it starts with the run.
    std::optional<Time> start_;
    bool failed_ = false;
    std::optional<Sighting> seen_;
    std::vector<std::uint64_t> dueBefore_;
    std::optional<Sighting> found_;
    std::vector<Explanation::Line> state_;
};

}  // namespace tessera::analysis
