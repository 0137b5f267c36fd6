#pragma once

#include "engine/simulation/grid/cell_grid.h"
#include "engine/simulation/rule_cells/output_stage.h"

namespace tessera::simulation {

/// Wakes the quantized cells that have nothing pending for their next step, with the calls of release 0.1.
///
/// The outputs are those of taking every step, as they were in that release. But each step is taken at its own time,
/// as the engine's are, so no cell is ever behind and the run has more rounds.
class LookAhead final {
public:
    LookAhead(CellGrid& grid, OutputStage& outputs)
        : grid_(grid),
          outputs_(outputs),
          period_(grid.context.settings.quantum.keepAlive),
          timers_(grid.layout.slotCount()) {}

    [[nodiscard]] Time nextTime() const { return timers_.nextTime(); }
    /// Wakes the cells whose steps are due.
    void expire() {
        std::vector<rules::Slot> due;
        timers_.expire(due);
        grid_.awake.wake(due);
    }
    /// No cell has missed a step, so these two have none to take.
    void catchUp(rules::Cells /*cells*/) {}
    void catchUpAround(rules::Cells /*emitters*/) {}

    /// These cells are evaluated in this round, so their plans are void.
    void evaluating(rules::Cells cells) {
        for (const rules::Slot cell : cells) {
            timers_.stop(cell);
            if (period_) {
                steps_[cell] = *period_;
            }
            // A cell that acts on an input has yet to try its local rules.
            if (period_ && std::ranges::count(grid_.awake.excluded(), cell) == 0) {
                outputs_.copyPrivateState({&cell, 1}, before_[cell]);
            }
        }
    }

    /// Call before a firing is scheduled. Without a keep-alive time, a cell whose value moves steps after its delay.
    void noteStep(const rules::Firing& firing) {
        std::array<bool, rules::batchSize> moves{};
        for (std::size_t output = 0; !period_ && output < firing.rule.outputs.size(); ++output) {
            if (const auto port = firing.rule.outputs[output].target) {
                compareWithPlane({*port, firing.cells, {firing.values(output), firing.cells.size()}},
                                 grid_.planes.own[*port], grid_.environment, moves.data());
                for (std::size_t i = 0; i < firing.cells.size(); ++i) {
                    if (const Time delay = outputs_.duration(firing.delays[i]).value_or(Time());
                        moves[i] && delay > Time()) {
                        steps_[firing.cells[i]] = delay;
                    }
                }
            }
        }
    }

    /// Makes new plans for the cells of this round.
    void plan() {
        for (const auto& [cell, delay] : steps_) {
            if (!outputs_.delay().pending(cell) && !rests(cell)) {
                timers_.start(cell, grid_.context.now.time + delay);
            }
        }
        steps_.clear();
        before_.clear();
        outputs_.moved.clear();
    }

    void transfer(StateArchive& archive) { timers_.transfer(archive, grid_.topology); }

private:
    /// True if the cell's step has changed nothing, and so would be repeated for ever.
    [[nodiscard]] bool rests(rules::Slot cell) const {
        const model::RuleList& list = grid_.zones.listOf(cell);
        const auto before = before_.find(cell);
        if (before == before_.end() || list.dependsOnTime || list.hasEffects) {
            return false;
        }
        std::vector<double> after;
        outputs_.copyPrivateState({&cell, 1}, after);
        return std::ranges::equal(before->second, after, identicalNumbers);
    }

    CellGrid& grid_;
    OutputStage& outputs_;
    std::optional<Time> period_;
    CellTimers timers_;
    /// For the cells of this round: the time to the next step, and the state before this one.
    std::map<rules::Slot, Time> steps_;
    std::map<rules::Slot, std::vector<double>> before_;
};

}  // namespace tessera::simulation
