#pragma once

#include "engine/base/bits.h"
#include "engine/simulation/core/run_context.h"
#include "engine/simulation/grid/port_outputs.h"

namespace tessera::simulation {

/// Tells observers what the cells of one space do, in the order of the cells and not of the arrays.
class CellFeed {
public:
    CellFeed(model::ComponentId space, const rules::Environment& environment, RunContext& context);

    void initialValues();
    void emitted(const PortOutputs& outputs);
    /// Records a single output that is a number. The caller has checked that outputs are wanted.
    void add(rules::Slot cell, std::size_t port, double value) {
        outputs_.push_back({env_.layout.cellOf(cell), port, value});
    }
    void flushOutputs();
    /// Records that the cells in word number `index` of a bit set have woken.
    void woke(std::size_t index, Bits::Word cells);
    void flushWakeUps();

    /// True if an observer wants the cells' outputs. The answer may change between rounds.
    [[nodiscard]] bool outputsWanted() const;
    [[nodiscard]] bool wakeUpsWanted() const { return wakeUpsWanted_; }

private:
    void gatherOutputs();
    void gatherWakeUps();

    model::ComponentId space_;
    const rules::Environment& env_;
    RunContext& context_;
    std::vector<Observer*> ofWakeUps_;
    bool wakeUpsWanted_ = false;
    /// The ranks that share the space; null unless it is split.
    Peers* peers_ = nullptr;
    /// True if all ranks report their outputs because the root's observers want them. It is decided once, at the start.
    bool rootWantsOutputs_ = false;
    std::vector<CellOutput> outputs_;
    std::vector<CellIndex> woken_;
};

}  // namespace tessera::simulation
