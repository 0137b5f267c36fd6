#pragma once

#include "engine/simulation/calendar.h"
#include "engine/simulation/delay.h"

namespace tessera::simulation {

/// Every scheduled value arrives; nothing is cancelled.
///
/// Dialect 4 queues a value that differs from the last one emitted, and lets all that are due leave in one round.
/// Classic also queues an equal value behind a pending one, and lets one value a port leave in each round.
class TransportDelay final : public Delay {
public:
    /// pending() may be called only if `tracksPending` is set.
    TransportDelay(const rules::Environment& environment, bool tracksPending);

    [[nodiscard]] Time nextTime() const override { return calendar_.nextTime(); }
    [[nodiscard]] bool pending(rules::Slot cell) const override;
    [[nodiscard]] std::vector<Holdings::Pending> pendingOf(rules::Slot cell) const override;
    void supersede(const PortOutputs& outputs) override;
    void findChanges(const PortOutputs& computed, bool* worthSending) const override;
    void schedule(const PortOutputs& outputs, Time due) override;
    void emitDue(const std::function<void(const PortOutputs&)>& take) override;
    void markTuples(TuplePool& tuples) const override;
    void transfer(StateArchive& archive, const Topology& topology) override;

private:
    struct Queue {
        std::vector<rules::Slot> cells;
        std::vector<double> values;
    };
    /// A queue for each port.
    using Bucket = std::vector<Queue>;

    /// Counts `due` as sent. In classic, it first moves all but each cell's oldest value to later_.
    void settle(Queue& due, std::vector<std::uint32_t>& queued);

    const rules::Environment& env_;
    bool classic_;
    Calendar<Bucket> calendar_;
    /// For each port and slot, the number of values on their way. Empty when nothing asks.
    std::vector<std::vector<std::uint32_t>> queued_;
    Queue later_;
};

}  // namespace tessera::simulation
