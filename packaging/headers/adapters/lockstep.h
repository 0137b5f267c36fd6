#pragma once

#include "engine/simulation/rule_cells/row_rounds.h"

namespace tessera::simulation {

/// Runs dense rounds through a row kernel and holds their outputs, with the calls of release 0.1.
///
/// A run is the same whichever rounds come this way. Where cells step by timers, which are the caller's, none does.
class Lockstep {
public:
    /// `keepAlive` may be null.
    Lockstep(CellGrid& grid, OutputStage& outputs, CellTimers* keepAlive)
        : grid_(grid),
          pending_(grid, outputs),
          rows_(grid, outputs, pending_, nullptr),
          cellsStep_(keepAlive != nullptr || grid.context.settings.quantum.steps()) {}
    Lockstep(const Lockstep&) = delete;
    Lockstep& operator=(const Lockstep&) = delete;

    [[nodiscard]] Time nextTime() const { return pending_.due_; }
    /// Call at nextTime(), before the Delay emits.
    void emitDue() {
        if (nextTime() == grid_.context.now.time) {
            pending_.emitRows();
            pending_.refresh();
        }
    }
    /// Call for what is committed the general way.
    void mirror(const PortOutputs& outputs) { pending_.expect(outputs); }

    /// Call in a dense round. Takes the cells that it evaluates out of the wake set, and gives those of the rest whose
    /// firing is counted already, for the caller to clear.
    Bits* evaluate() {
        if (cellsStep_) {
            return nullptr;
        }
        const std::vector<rules::Slot> counted = rows_.evaluate();
        // The caller may read or save the OutputStage at any time.
        pending_.updateThresholds();
        if (counted.empty()) {
            return nullptr;
        }
        counted_ = Bits(grid_.layout.slotCount());
        std::ranges::for_each(counted, [this](rules::Slot cell) { counted_.add(cell); });
        grid_.awake.sweep() |= counted_;
        return &counted_;
    }

    /// Call before these cells are evaluated the general way.
    void release(rules::Cells cells) { pending_.release(cells); }

    void addPending(rules::Slot cell, Holdings& holdings) const {
        for (std::size_t port = 0; !nextTime().isInfinite() && port < pending_.sent_.size(); ++port) {
            if (pending_.sent_[port].has(cell)) {
                holdings.pending.push_back({nextTime(), port, pending_.planes_->nextValue(port, cell)});
            }
        }
    }
    void transfer(StateArchive& archive) { pending_.transfer(archive, nullptr); }

private:
    CellGrid& grid_;
    PendingOutputs pending_;
    RowRounds rows_;
    bool cellsStep_;
    Bits counted_;
};

}  // namespace tessera::simulation
