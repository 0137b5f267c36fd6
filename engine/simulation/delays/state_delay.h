#pragma once

#include "engine/simulation/delays/delay.h"
#include "engine/simulation/timers/cell_timers.h"

namespace tessera::simulation {

/// The delays of Cadmium. A cell whose state differs from the one that it last computed queues all of it, and all its
/// ports emit when that is due. Queuing a state drops others: an inertial delay all of them, a transport delay the one
/// for the same time, and a hybrid delay those for that time or later.
class StateDelay final : public Delay {
public:
    explicit StateDelay(const rules::Environment& environment);

    [[nodiscard]] Time nextTime() const override { return timers_.nextTime(); }
    [[nodiscard]] bool pending(rules::Slot cell) const override { return timers_.running(cell); }
    [[nodiscard]] std::size_t heldCount() const override {
        return heldCount_ + entries_.size() - 1 - free_.size() - timers_.runningCount();
    }
    void addHeld(Bits& cells) const override { cells |= held_; }
    [[nodiscard]] double extraBytes() const override {
        return static_cast<double>(entries_.size() * (sizeof(Entry) + sizeof(double) * latest_.size()));
    }
    [[nodiscard]] std::vector<Holdings::Pending> pendingOf(rules::Slot cell) const override;
    void supersede(const PortOutputs& outputs) override;
    void findChanges(const PortOutputs& computed, bool* worthSending) const override;
    void schedule(const PortOutputs& outputs, Time due) override;
    void emitDue(const std::function<void(const PortOutputs&)>& take) override;
    void markTuples(TuplePool& tuples) const override;
    void transfer(StateArchive& archive, const Topology& topology) override;

    // isChange() and add() are findChanges() and schedule() for a single value.
    [[nodiscard]] bool isChange(std::size_t port, rules::Slot cell, double value) const {
        return !env_.tuples.equal(value, (held_.has(cell) ? latest_ : env_.planes.emitted)[port][cell], tolerance_);
    }
    void add(std::size_t port, rules::Slot cell, double value, Time due);

private:
    using Id = std::uint32_t;
    /// A queued state. The entries of a cell are linked in the order of their times, and 0 ends the list.
    struct Entry {
        Time due;
        Id next = 0;
    };

    void hold(rules::Slot cell);
    /// Queues a state for the cell and returns its entry, whose values are still to be set.
    Id queue(rules::Slot cell, Time due);
    /// Takes out the entry that `link` leads to.
    void drop(Id& link);
    void restartTimer(rules::Slot cell) {
        timers_.start(cell, first_[cell] != 0 ? entries_[first_[cell]].due : Time::infinity());
    }
    [[nodiscard]] std::size_t placeOf(Id entry, std::size_t port) const { return entry * latest_.size() + port; }

    const rules::Environment& env_;
    double tolerance_;
    /// The cells that have something queued, or whose last computed state is not the one that they last emitted.
    Bits held_;
    std::size_t heldCount_ = 0;
    /// For each port, the value that the cell last computed. It is valid only for the cells in `held_`.
    std::vector<rules::Plane> latest_;
    LargeArray<Id> first_;
    std::vector<Entry> entries_{1};
    std::vector<double> values_;
    std::vector<Id> free_;
    CellTimers timers_;
    std::vector<rules::Slot> due_;
    std::vector<double> leaving_;
};

}  // namespace tessera::simulation
