#pragma once

#include "engine/simulation/rows/round_batch.h"
#include "engine/simulation/rows/row_planes.h"
#include "engine/simulation/rule_cells/output_stage.h"
#include "engine/simulation/steps/steps.h"

namespace tessera::simulation {

/// Holds what a space's cells have computed and not yet emitted, and emits it when it is due.
/// A cell's pending outputs are in one of two places, never in both. Those from the last round that a row kernel ran
/// are in the next planes of RowPlanes, all for one time. All others are in the Delay. release() moves a cell's outputs
/// from the first place to the second, so a run is the same whichever of its rounds use a row kernel.
class PendingOutputs {
public:
    PendingOutputs(CellGrid& grid, OutputStage& outputs);

    [[nodiscard]] Time nextTime() const { return std::min(due_, outputs_.delay().nextTime()); }
    [[nodiscard]] bool has(rules::Slot cell) const {
        return (!due_.isInfinite() && std::ranges::any_of(sent_, [=](const Bits& sent) { return sent.has(cell); })) ||
               outputs_.delay().pending(cell);
    }
    /// Emits what is due now, if anything is.
    void emitDue();
    /// Call before these values, from outside or for ghosts, are stored in the grid. It copies them into the row
    /// planes.
    void expect(const PortOutputs& outputs) {
        if (loaded_) {
            copyToRows(outputs);
        }
    }
    /// Replaces pending values as Delay::supersede does, and also calls expect().
    void supersede(const PortOutputs& outputs);
    /// Moves these cells' pending outputs into the Delay. Call it before they are evaluated one by one.
    void release(rules::Cells cells) {
        refresh();
        if (!due_.isInfinite()) {
            std::ranges::for_each(cells, [this](rules::Slot cell) { release(cell); });
        }
    }
    /// Brings the grid's planes up to date with the row planes, if those are in use.
    void refresh() const {
        if (loaded_) {
            planes_->refresh();
        }
    }

    // A dense round calls either skipRows(), or beginRows(), a kernel and endRows().
    /// Replaces the row planes, after moving their pending outputs into the Delay. Null gives up the old ones without a
    /// replacement.
    void usePlanes(std::unique_ptr<RowPlanes> planes);
    [[nodiscard]] bool rowsAreFree() const { return due_.isInfinite(); }
    void skipRows();
    /// Adds the planes and the sets of senders to `arrays`. False if the planes cannot hold the cells' values.
    bool beginRows(std::vector<void*>& arrays);
    /// Does what skipRows() does, for the cells outside `taken`. Call it after beginRows(), unless the kernel takes all
    /// the cells that have just emitted.
    void skipRowsOutside(const Bits& taken);
    /// Records that the kernel has worked within `span`. Its outputs are due at `due`, and will add `activity` to the
    /// run's activity.
    void endRows(Bits::Span span, Time due, double activity);
    // A batch of dense rounds calls emitDue(), beginBatch(), RoundBatch::run() and endBatch().
    /// True if the rows hold all that is pending, and there is some.
    [[nodiscard]] bool isAllInRows() const { return !due_.isInfinite() && outputs_.delay().heldCount() == 0; }
    /// Fills in the planes and the senders of `work`. `work.arrays[0]` already has the kernel's other sets.
    void beginBatch(RoundBatch::Work& work);
    void endBatch(RoundBatch::Outcome outcome, Time due);

    /// For each port, the cells that the kernel has given outputs.
    [[nodiscard]] std::span<const Bits> senders() const { return sent_; }
    /// Moves all the outputs that are pending in the rows into the Delay.
    void releaseAll();
    [[nodiscard]] std::size_t mostSenders() const { return std::ranges::max(counts_); }

    [[nodiscard]] Holdings holdings(rules::Slot cell) const;
    /// Tells the OutputStage what the rows have let through. Call it before the OutputStage is saved.
    void updateThresholds();
    /// Saves or loads the outputs that are pending in the rows. Call it after Delay::transfer. `steps` is null if the
    /// run has none.
    void transfer(StateArchive& archive, Steps* steps);

private:
    void emitRows();
    /// Makes the next planes of all ports the current ones. Any cell within `span` may have changed.
    void swapPlanes(Bits::Span span);
    void release(rules::Slot cell);
    void copyToRows(const PortOutputs& outputs);

    CellGrid& grid_;
    OutputStage& outputs_;
    std::unique_ptr<RowPlanes> planes_;
    /// True while the row planes are in use. Their next values are the current ones, except in the cells of `sent_`.
    bool loaded_ = false;
    /// For each port, the cells that emit at `due_`, and their number.
    std::vector<Bits> sent_;
    std::vector<std::size_t> counts_;
    Bits::Span span_;
    Time due_ = Time::infinity();
    double activity_ = 0;
    /// True if the rows have just been emitted, so that the next planes have the old values of `sent_`.
    bool swapped_ = false;
    /// The number of values that were put into the planes since their last round.
    std::size_t copied_ = 0;
};

}  // namespace tessera::simulation
