#include "engine/simulation/timers/cell_timers.h"

#include <utility>

namespace tessera::simulation {

Time CellTimers::dueOf(rules::Slot cell) const {
    const std::uint32_t place = places_[cell];
    if (place == stopped) {
        return Time::infinity();
    }
    return place % 2 == 1 ? heap_.timeAt(place / 2) : calendar_.timeOf(place / 2 - 1);
}

void CellTimers::addRunning(Bits& cells) const {
    heap_.forEach([&](rules::Slot cell, Time /*time*/) { cells.add(cell); });
    for (const auto& [time, id] : calendar_.instants()) {
        for (const rules::Slot cell : calendar_[id].cells) {
            if (running(cell)) {
                cells.add(cell);
            }
        }
    }
}

void CellTimers::start(rules::Cells cells, Time due) {
    if (cells.size() >= fewestInBucket && !due.isInfinite()) {
        putInBucket(cells, calendar_.at(due));
        return;
    }
    for (const rules::Slot cell : cells) {
        start(cell, due);
    }
}

void CellTimers::start(rules::Slot cell, Time due) {
    const bool another = std::exchange(lastCell_, cell) != cell;
    streak_ = std::exchange(lastDue_, due) == due ? streak_ + (another ? 1 : 0) : 1;
    if (due.isInfinite()) {
        stop(cell);
    } else if (streak_ >= fewestInBucket || (inBuckets_ > 0 && calendar_.recentAt(due))) {
        putInBucket({&cell, 1}, calendar_.at(due));
    } else if (const std::uint32_t place = places_[cell]; place % 2 == 1) {
        heap_.move(place / 2, cell, due);
    } else {
        stop(cell);
        heap_.add(cell, due);
    }
}

void CellTimers::putInBucket(rules::Cells cells, Id id) {
    Bucket& bucket = calendar_[id];
    for (const rules::Slot cell : cells) {
        if (places_[cell] != placeOf(id)) {
            stop(cell);
            places_[cell] = placeOf(id);
            bucket.cells.push_back(cell);
            ++bucket.live;
            ++inBuckets_;
        }
    }
    constexpr std::size_t spareStaleEntries = 64;
    if (bucket.cells.size() > 2 * bucket.live + spareStaleEntries) {
        dropStaleEntries(id);
        for (const rules::Slot cell : bucket.cells) {
            places_[cell] = placeOf(id);
        }
    }
}

void CellTimers::stop(rules::Slot cell) {
    const std::uint32_t place = places_[cell];
    if (place == stopped) {
        return;
    }
    places_[cell] = stopped;
    if (place % 2 == 1) {
        heap_.remove(place / 2);
        return;
    }
    --inBuckets_;
    if (const Id id = place / 2 - 1; --calendar_[id].live == 0) {
        recycle(calendar_[id].cells);
        calendar_.release(id);
    }
}

void CellTimers::expire(std::vector<rules::Slot>& cells) {
    const Time time = nextTime();
    cells.clear();
    if (calendar_.nextTime() == time) {
        const Id id = calendar_.next();
        dropStaleEntries(id);
        cells = calendar_[id].cells;
        recycle(calendar_[id].cells);
        inBuckets_ -= std::exchange(calendar_[id].live, 0);
        calendar_.release(id);
    }
    while (heap_.nextTime() == time) {
        places_[cells.emplace_back(heap_.pop())] = stopped;
    }
}

void CellTimers::transfer(StateArchive& archive, const Topology& topology) {
    calendar_.transfer(archive, [&](Id id) {
        dropStaleEntries(id);
        Bucket& bucket = calendar_[id];
        archive.list(bucket.cells);
        archive.require(!bucket.cells.empty() && topology.areCells(bucket.cells));
        for (const rules::Slot cell : bucket.cells) {
            archive.require(std::exchange(places_[cell], placeOf(id)) == stopped);
        }
        inBuckets_ += bucket.cells.size() - std::exchange(bucket.live, bucket.cells.size());
    });
    std::vector<rules::Slot> cells;
    std::vector<Time> times;
    heap_.forEach([&](rules::Slot cell, Time time) {
        cells.push_back(cell);
        times.push_back(time);
    });
    archive.list(cells);
    archive.list(times);
    archive.require(cells.size() == times.size() && topology.areCells(cells));
    for (std::size_t i = 0; archive.loading() && i < cells.size(); ++i) {
        archive.require(!times[i].isInfinite());
        start(cells[i], times[i]);
    }
}

/// Leaves each live cell in the bucket once, and marks it as stopped.
void CellTimers::dropStaleEntries(Id id) {
    std::vector<rules::Slot>& cells = calendar_[id].cells;
    std::size_t kept = 0;
    for (const rules::Slot cell : cells) {
        if (places_[cell] == placeOf(id)) {
            places_[cell] = stopped;
            cells[kept++] = cell;
        }
    }
    cells.resize(kept);
}

}  // namespace tessera::simulation
