#pragma once

#include "engine/simulation/cell_timers.h"
#include "engine/simulation/delay.h"

namespace tessera::simulation {

/// A new value pre-empts the pending one. A cell has one timer, and all its ports emit when that fires.
class InertialDelay final : public Delay {
public:
    /// The planes hold their initial values by now.
    explicit InertialDelay(const rules::Environment& environment);

    [[nodiscard]] Time nextTime() const override { return timers_.nextTime(); }
    [[nodiscard]] bool pending(rules::Slot cell) const override { return timers_.running(cell); }
    [[nodiscard]] std::vector<Holdings::Pending> pendingOf(rules::Slot cell) const override;
    void supersede(const PortOutputs& outputs) override;
    void findChanges(const PortOutputs& computed, bool* worthSending) const override;
    void schedule(const PortOutputs& outputs, Time due) override;
    void emitDue(const std::function<void(const PortOutputs&)>& take) override;
    void markTuples(TuplePool& tuples) const override;
    void transfer(StateArchive& archive, const Topology& topology) override;

private:
    const rules::Environment& env_;
    /// For each port, the last value scheduled.
    std::vector<rules::Plane> latest_;
    CellTimers timers_;
    std::vector<rules::Slot> due_;
    std::vector<double> values_;
};

}  // namespace tessera::simulation
