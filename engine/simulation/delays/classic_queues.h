#pragma once

#include <optional>
#include <vector>

#include "engine/rules/environment.h"

namespace tessera::simulation {

/// Decides whether classic CD++ queues a result behind values that are pending, for one port of a space's cells. It
/// keeps of each cell's queue only what that takes: the times, with the first and the last value of each.
class ClassicQueues {
public:
    explicit ClassicQueues(std::size_t slotCount) : queueOf_(slotCount) {}

    /// The value that a new result is compared with: the result is dropped if the two are equal. If this returns
    /// nothing, the result is always queued. The value is the cell's current one if no pending value is due before the
    /// result; or else the first pending value that is not due before it; or, if the result comes after all pending
    /// values, 0 if the last of those is 0.
    [[nodiscard]] std::optional<double> rival(rules::Slot cell, Time due, double current) const;

    void add(rules::Slot cell, Time due, double value);
    /// Removes the cell's earliest time from its queue, once all the values due then have left.
    void popEarliest(rules::Slot cell);
    /// Records that a value due at the cell's earliest time has left, and that `value` is the next to leave.
    void setNext(rules::Slot cell, double value) { queues_[queueOf_[cell]].front().first = value; }
    void clear(rules::Slot cell);

private:
    /// The values that one cell has pending for one time.
    struct Due {
        Time time;
        double first;
        double last;
    };

    /// For each slot, the index of its queue in queues_. Queue 0 stays empty, for all cells with nothing pending.
    LargeArray<std::uint32_t> queueOf_;
    std::vector<std::vector<Due>> queues_{1};
    std::vector<std::uint32_t> free_;
};

}  // namespace tessera::simulation
