#pragma once

#include "engine/model/semantics.h"
#include "engine/simulation/delays/classic_queues.h"
#include "engine/simulation/delays/delay.h"
#include "engine/simulation/timers/calendar.h"

namespace tessera::simulation {

/// The transport delay of Cell-DEVS: every scheduled value arrives; nothing is cancelled.
///
/// Dialect 4 queues a value that differs from the last one emitted, and lets all that are due leave in one round.
/// Classic has its own test for a cell with values pending, which ClassicQueues states, and lets one value a port leave
/// in each round.
class TransportDelay final : public Delay {
public:
    /// pending() may be called only if `tracksPending` is set.
    TransportDelay(const rules::Environment& environment, bool tracksPending, model::Semantics semantics = {});

    [[nodiscard]] Time nextTime() const override { return calendar_.nextTime(); }
    [[nodiscard]] bool pending(rules::Slot cell) const override;
    [[nodiscard]] std::size_t heldCount() const override { return held_; }
    void addHeld(Bits& cells) const override;
    [[nodiscard]] double extraBytes() const override {
        constexpr std::size_t bytesPerValue = 16;
        constexpr std::size_t bytesPerBucket = 160;
        constexpr std::size_t bytesPerQueue = 112;
        return static_cast<double>(bytesPerValue * held_ + (bytesPerBucket + bytesPerQueue * env_.space.ports.size()) *
                                                               calendar_.instants().size());
    }
    [[nodiscard]] std::vector<Holdings::Pending> pendingOf(rules::Slot cell) const override;
    void supersede(const PortOutputs& outputs) override;
    void findChanges(const PortOutputs& computed, bool* worthSending) const override;
    [[nodiscard]] bool judgesByTime() const override { return !classicQueues_.empty(); }
    [[nodiscard]] bool oftenTakesTurns() const override {
        constexpr std::size_t enoughToTell = 1000;
        constexpr std::size_t oneIn = 4;
        return postponed_ > enoughToTell && postponed_ > sent_ / oneIn;
    }
    [[nodiscard]] bool admits(std::size_t port, rules::Slot cell, double value, Time due) const override {
        if (classicQueues_.empty() || queued_[port][cell] == 0) {
            return true;
        }
        const auto rival = classicQueues_[port].rival(cell, due, env_.planes.emitted[port][cell]);
        return !rival || !env_.tuples.equal(value, *rival, env_.tolerance);
    }
    void schedule(const PortOutputs& outputs, Time due) override;
    void emitDue(const std::function<void(const PortOutputs&)>& take) override;
    void markTuples(TuplePool& tuples) const override;
    void transfer(StateArchive& archive, const Topology& topology) override;

    // isChange() and add() are findChanges() and schedule() for a single value that is not a tuple.
    [[nodiscard]] bool isChange(std::size_t port, rules::Slot cell, double value) const {
        return !equalNumbers(value, env_.planes.emitted[port][cell], env_.tolerance) ||
               (classic_ && queued_[port][cell] > 0);
    }
    void add(std::size_t port, rules::Slot cell, double value, Time due) {
        if (!due.isInfinite()) {
            Queue& queue = queueAt(due, port);
            queue.cells.push_back(cell);
            queue.values.push_back(value);
            ++held_;
            if (!queued_.empty()) {
                ++queued_[port][cell];
            }
            if (!classicQueues_.empty()) {
                classicQueues_[port].add(cell, due, value);
            }
        }
    }

private:
    /// The values that are due on one port at one time, and their cells.
    struct Queue {
        std::vector<rules::Slot> cells;
        std::vector<double> values;
    };
    /// A queue for each port.
    using Bucket = std::vector<Queue>;

    Queue& queueAt(Time due, std::size_t port) {
        Bucket& bucket = calendar_[calendar_.at(due)];
        bucket.resize(env_.space.ports.size());
        return bucket[port];
    }
    /// Counts `due` as sent. In classic, it first moves all but each cell's oldest value to later_.
    void settle(Queue& due, LargeArray<std::uint32_t>& queued);
    /// Tells the classic queues what settle() has done.
    void advance(ClassicQueues& queues, const Queue& due, LargeArray<std::uint32_t>& queued);

    const rules::Environment& env_;
    bool classic_;
    Calendar<Bucket> calendar_;
    /// For each port and slot, the number of pending values. Empty unless the dialect or pending() needs it.
    std::vector<LargeArray<std::uint32_t>> queued_;
    /// The classic queues of each port. Empty in dialect 4, and in the semantics that did not compare with pending
    /// values.
    std::vector<ClassicQueues> classicQueues_;
    Queue later_;
    Queue leaving_;
    std::size_t held_ = 0;
    /// How many values have left, and how many had to wait for a later round. They serve only for a warning.
    std::size_t sent_ = 0;
    std::size_t postponed_ = 0;
};

}  // namespace tessera::simulation
