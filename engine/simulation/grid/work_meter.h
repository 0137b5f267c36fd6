#pragma once

#include "engine/base/bits.h"
#include "engine/rules/environment.h"

namespace tessera::simulation {

/// Notes where the work of a run goes: how often each cell has been evaluated, and which cells are awake. It is not
/// saved with a run's state, so it counts from the point at which that was loaded.
class WorkMeter {
public:
    explicit WorkMeter(std::size_t slots) : counts_(slots), recent_(slots) {}

    /// Counts an evaluation at `time` for each cell in word number `index` of a bit set.
    void add(std::size_t index, Bits::Word cells, Time time) {
        if (std::exchange(time_, time) != time) {
            recent_.clear();
        }
        recent_.words[index] |= cells;
        Bits::forEachIn(index, cells, [this](rules::Slot cell) { ++counts_[cell]; });
    }

    [[nodiscard]] double evaluationsOf(rules::Slot cell) const { return counts_[cell]; }
    /// True if the cell was evaluated in the last instant in which any cell was.
    [[nodiscard]] bool isAwake(rules::Slot cell) const { return recent_.has(cell); }

private:
    rules::Plane counts_;
    Bits recent_;
    Time time_;
};

}  // namespace tessera::simulation
