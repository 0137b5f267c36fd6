#pragma once

#include <vector>

#include "engine/rules/environment.h"
#include "engine/simulation/calendar.h"
#include "engine/simulation/topology.h"

namespace tessera::simulation {

/// One timer for each cell. Restarting or stopping one takes constant time.
class CellTimers {
public:
    explicit CellTimers(std::size_t slotCount) : bucketOf_(slotCount, stopped) {}

    [[nodiscard]] Time nextTime() const { return calendar_.nextTime(); }
    [[nodiscard]] bool running(rules::Slot cell) const { return bucketOf_[cell] != stopped; }
    [[nodiscard]] Time dueOf(rules::Slot cell) const {
        return running(cell) ? calendar_.timeOf(bucketOf_[cell]) : Time::infinity();
    }

    /// Restarts the timers of `cells`. An infinite time stops them.
    void start(rules::Cells cells, Time due);
    void stop(rules::Slot cell);
    /// Stops the timers that are due at nextTime(), and puts their cells into `cells`.
    void expire(std::vector<rules::Slot>& cells);

    void transfer(StateArchive& archive, const Topology& topology);

private:
    /// A restarted timer leaves its old entry behind; bucketOf_ tells the live entries from those.
    struct Bucket {
        std::vector<rules::Slot> cells;
        std::size_t live = 0;
    };
    using Id = Calendar<Bucket>::Id;
    static constexpr Id stopped = UINT32_MAX;

    void dropStaleEntries(Id id);

    Calendar<Bucket> calendar_;
    std::vector<Id> bucketOf_;
};

}  // namespace tessera::simulation
