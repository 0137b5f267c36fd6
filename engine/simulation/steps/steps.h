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
    /// Wakes the cells whose steps are due. Call it at nextTime(), in the first half of the round.
    void expire();
    /// Call these two in the second half of every round, before and after its cells are evaluated.
    void beginEvaluating();
    void endEvaluating() { sleepersPassed_ = false; }

    /// For each rule list, whether a cell sleeps after an evaluation that changes nothing.
    [[nodiscard]] const std::vector<bool>& restfulLists() const { return restful_; }
    [[nodiscard]] const StepRule& rule() const { return rule_; }

    /// Takes away the next step of cells that are evaluated. `byInput` if they are not in the wake set.
    void cancel(rules::Cells cells, bool byInput = false);
    void start(rules::Cells cells, Time due);
    void sleep(rules::Cells cells);
    /// Does the work of cancel(), start() and sleep() for the cells that a dense round has `evaluated`. The cells in
    /// `stepping` get a step at `due`; those that are neither there nor in any of the `senders` have changed nothing.
    /// It overwrites `evaluated` and `stepping`.
    void replace(Bits& evaluated, Bits& stepping, std::span<const Bits> senders, Time due);

    void transfer(StateArchive& archive);

private:
    [[nodiscard]] Time now() const { return grid_.context.now.time; }
    [[nodiscard]] bool maySleep() const { return !sleepers_ || sleepers_->nextTime() > now(); }
    /// Among the `due` cells of one word, those whose step is an event. Without look-ahead, that is all of them.
    Bits::Word events(std::size_t index, Bits::Word due);
    void uncount(std::size_t sleepersInPhase);

    void separate();
    void copyTimersTo(CellTimers& timers) const;

    CellGrid& grid_;
    std::vector<bool> restful_;
    StepRule rule_;

    // The cells with timers of their own. A cell is in at most one of `timers_`, `together_` and `sleepers_`.
    CellTimers timers_;
    /// The cells of a dense round whose steps are all due at `togetherDue_`. Between rounds, it is empty if that time
    /// is infinite.
    Bits together_;
    /// The cells that sleep through their steps. There are none under look-ahead, which does not count such steps.
    std::optional<Sleepers> sleepers_;

    Bits::Span togetherSpan_;
    std::size_t togetherCount_ = 0;
    Time togetherDue_ = Time::infinity();
    bool sleepersPassed_ = false;

    // The cells' horizons; present only under look-ahead.
    std::optional<Horizons> horizons_;
    /// The cells whose steps are all events, since their rules reach beyond them. Empty if there are none.
    Bits eventful_;
    /// The cells whose steps are due in this round but are not events: those listed here, and perhaps those of
    /// `together_`.
    std::vector<rules::Slot> due_;
    bool togetherIsDue_ = false;
};

}  // namespace tessera::simulation
