#pragma once

#include "engine/simulation/grid/cell_grid.h"
#include "engine/simulation/quantizers/step_rule.h"
#include "engine/simulation/steps/horizons.h"
#include "engine/simulation/steps/sleepers.h"
#include "engine/simulation/timers/cell_timers.h"

namespace tessera::simulation {

/// Wakes the cells that have nothing pending, and that no neighbour wakes, for their next step.
///
/// Each evaluation replaces the cell's next step, as the StepRule decides.
/// Look-ahead takes the very same steps, and only leaves them out of the run's counts and logs.
class Steps {
public:
    explicit Steps(CellGrid& grid);

    [[nodiscard]] Time nextTime() const;
    /// Call at nextTime(), in the first half of the round.
    void expire();
    /// Call in the second half of every round, before its cells are evaluated and after.
    void beginEvaluating();
    void endEvaluating() { sleepersPassed_ = false; }

    /// For each rule list, whether a cell sleeps after an evaluation that changes nothing.
    [[nodiscard]] const std::vector<bool>& restfulLists() const { return restful_; }
    [[nodiscard]] const StepRule& rule() const { return rule_; }

    /// Takes away the next step of cells that are evaluated. `byInput` if they are not in the wake set.
    void cancel(rules::Cells cells, bool byInput = false);
    void start(rules::Cells cells, Time due);
    void sleep(rules::Cells cells);
    /// All three, for the cells that a dense round has `evaluated`. Those of `stepping` are due for a step then, and
    /// those that are in none of the `senders` either have changed nothing. It uses the first two sets up.
    void replace(Bits& evaluated, Bits& stepping, std::span<const Bits> senders, Time due);

    void transfer(StateArchive& archive);

private:
    [[nodiscard]] Time now() const { return grid_.context.now.time; }
    [[nodiscard]] bool maySleep() const { return !sleepers_ || sleepers_->nextTime() > now(); }
    /// Of cells that are due under look-ahead, those that wake as an event.
    Bits::Word events(std::size_t index, Bits::Word due);
    void uncount(std::size_t sleepersInPhase);

    void separate();
    void copyTimersTo(CellTimers& timers) const;

    CellGrid& grid_;
    std::vector<bool> restful_;
    StepRule rule_;

    // A cell is in at most one of these three.
    CellTimers timers_;
    /// Cells of a dense round, which all have one time. It is empty when that is infinite, between rounds.
    Bits together_;
    /// There are none under look-ahead, which does not count such steps.
    std::optional<Sleepers> sleepers_;

    Bits::Span togetherSpan_;
    std::size_t togetherCount_ = 0;
    Time togetherDue_ = Time::infinity();
    bool sleepersPassed_ = false;

    // These are for look-ahead.
    std::optional<Horizons> horizons_;
    /// The cells whose steps are all events, since their rules reach beyond them. Empty if there are none.
    Bits eventful_;
    /// The cells that are due in this round and no events: these, and perhaps those that are together.
    std::vector<rules::Slot> due_;
    bool togetherIsDue_ = false;
};

}  // namespace tessera::simulation
