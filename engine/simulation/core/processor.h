#pragma once

#include <vector>

#include "engine/simulation/core/run_context.h"

namespace tessera::simulation {

/// Runs one model that has behaviour of its own: a cell space or an atomic model. Coupled models only route.
class Processor {
public:
    virtual ~Processor() = default;

    /// The time at which the model next emits of its own accord.
    [[nodiscard]] virtual Time nextTime() const = 0;
    /// True if its first output() only sets it up, and so has to come before any event.
    [[nodiscard]] virtual bool needsStart() const { return false; }
    /// The first half of a round at nextTime(): puts what is due on its linked ports into `outbox`.
    virtual void output(std::vector<Message>& outbox) = 0;
    /// The second half of a round in which it emitted or has input. `inputs` is ordered by port name, then by arrival.
    virtual void transition(std::span<const Message> inputs, std::vector<Message>& outbox) = 0;
    /// Tells the processor, at the end of an instant, which of the model's quantities have changed. This may change its
    /// nextTime().
    virtual void measured(const std::vector<bool>& /*changed*/) {}

    /// Takes some of its rounds up to `horizon` by itself, or none. Nothing else has an event until then. It sends
    /// nothing in them, starts an instant with each, and keeps the run's time and counts.
    virtual void runAlone(Time /*horizon*/) {}

    /// A number that stands for the model's state in diagrams: a state graph's present state, a queue's length, or else
    /// 1 if it has an output to come.
    [[nodiscard]] virtual std::size_t phase() const { return nextTime().isInfinite() ? 0 : 1; }
    /// For debuggers: how often a state graph has taken each of its transitions. The counts are no part of the state.
    [[nodiscard]] virtual std::span<const std::uint64_t> transitionCounts() const { return {}; }

    /// Marks every tuple that the processor still holds, so that it is not collected.
    virtual void markTuples(TuplePool& tuples) const = 0;
    [[nodiscard]] virtual bool canTransfer() const { return true; }
    /// Saves its state between instants, or loads it into a processor that has not run yet.
    virtual void transfer(StateArchive& archive) = 0;
};

}  // namespace tessera::simulation
