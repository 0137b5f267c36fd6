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
    /// One number, for a caller that knows that outputs are wanted.
    void add(rules::Slot cell, std::size_t port, double value) {
        outputs_.push_back({env_.layout.cellOf(cell), port, value});
    }
    void flushOutputs();
    /// The cells of one word of a set.
    void woke(std::size_t index, Bits::Word cells);
    void flushWakeUps();

    /// An observer may change its mind between rounds.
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
    /// Null unless the space is split.
    Peers* peers_ = nullptr;
    /// The root's observers have spoken for all ranks, once and for all.
    bool rootWantsOutputs_ = false;
    std::vector<CellOutput> outputs_;
    std::vector<CellIndex> woken_;
};

}  // namespace tessera::simulation
