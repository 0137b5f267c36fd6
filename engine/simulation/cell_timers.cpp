#include "engine/simulation/cell_timers.h"

#include <utility>

namespace tessera::simulation {

void CellTimers::start(rules::Cells cells, Time due) {
    if (cells.empty() || due.isInfinite()) {
        for (const rules::Slot cell : cells) {
            stop(cell);
        }
        return;
    }
    const Id id = calendar_.at(due);
    Bucket& bucket = calendar_[id];
    for (const rules::Slot cell : cells) {
        if (bucketOf_[cell] != id) {
            stop(cell);
            bucketOf_[cell] = id;
            bucket.cells.push_back(cell);
            ++bucket.live;
        }
    }
    if (bucket.cells.size() > 2 * bucket.live + 64) {
        dropStaleEntries(id);
        for (const rules::Slot cell : bucket.cells) {
            bucketOf_[cell] = id;
        }
    }
}

void CellTimers::stop(rules::Slot cell) {
    const Id id = std::exchange(bucketOf_[cell], stopped);
    if (id != stopped && --calendar_[id].live == 0) {
        recycle(calendar_[id].cells);
        calendar_.release(id);
    }
}

void CellTimers::expire(std::vector<rules::Slot>& cells) {
    const Id id = calendar_.next();
    dropStaleEntries(id);
    cells = calendar_[id].cells;
    recycle(calendar_[id].cells);
    calendar_[id].live = 0;
    calendar_.release(id);
}

void CellTimers::transfer(StateArchive& archive, const Topology& topology) {
    calendar_.transfer(archive, [&](Id id) {
        dropStaleEntries(id);
        Bucket& bucket = calendar_[id];
        archive.list(bucket.cells);
        archive.require(!bucket.cells.empty() && topology.areCells(bucket.cells));
        for (const rules::Slot cell : bucket.cells) {
            archive.require(std::exchange(bucketOf_[cell], id) == stopped);
        }
        bucket.live = bucket.cells.size();
    });
}

/// Leaves each live cell in the bucket once, and marks it as stopped.
void CellTimers::dropStaleEntries(Id id) {
    std::vector<rules::Slot>& cells = calendar_[id].cells;
    std::size_t kept = 0;
    for (const rules::Slot cell : cells) {
        if (bucketOf_[cell] == id) {
            bucketOf_[cell] = stopped;
            cells[kept++] = cell;
        }
    }
    cells.resize(kept);
}

}  // namespace tessera::simulation
