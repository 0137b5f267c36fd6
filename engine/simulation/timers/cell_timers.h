#pragma once

#include "engine/simulation/grid/topology.h"
#include "engine/simulation/timers/calendar.h"
#include "engine/simulation/timers/prefetcher.h"
#include "engine/simulation/timers/timer_heap.h"

namespace tessera::simulation {

/// Keeps one timer for each cell, and tells which are due next. Those that many cells share lie in a calendar, where
/// starting and stopping takes constant time. The rest lie in a heap.
class CellTimers {
public:
    explicit CellTimers(std::size_t slotCount) : places_(slotCount) {}
    CellTimers(const CellTimers&) = delete;
    CellTimers& operator=(const CellTimers&) = delete;

    [[nodiscard]] Time nextTime() const { return std::min(calendar_.nextTime(), heap_.nextTime()); }
    [[nodiscard]] bool running(rules::Slot cell) const { return places_[cell] != stopped; }
    [[nodiscard]] Time dueOf(rules::Slot cell) const;
    [[nodiscard]] std::size_t runningCount() const { return inBuckets_ + heap_.size(); }
    void addRunning(Bits& cells) const;
    /// Returns a cell whose timer is likely to be next, and prefetches the timers' own data for it.
    [[nodiscard]] std::optional<rules::Slot> prefetchNext(const Prefetcher& prefetcher) const {
        if (heap_.size() == 0) {
            return std::nullopt;
        }
        const rules::Slot cell = heap_.nextCell();
        prefetcher.around(places_, cell);
        return cell;
    }

    /// Restarts timers. An infinite time stops them.
    void start(rules::Cells cells, Time due);
    void start(rules::Slot cell, Time due);
    void stop(rules::Slot cell);
    /// Stops the timers that are due at nextTime(), and puts their cells into `cells`.
    void expire(std::vector<rules::Slot>& cells);

    void transfer(StateArchive& archive, const Topology& topology);

private:
    /// The cells that are due at one time.
    /// A restarted timer leaves its old entry behind; places_ tells the live entries from those.
    struct Bucket {
        std::vector<rules::Slot> cells;
        std::size_t live = 0;
    };
    using Id = Calendar<Bucket>::Id;

    static constexpr std::uint32_t stopped = 0;
    static constexpr std::size_t fewestInBucket = 6;
    static std::uint32_t placeOf(Id id) { return 2 * id + 2; }

    void putInBucket(rules::Cells cells, Id id);
    void dropStaleEntries(Id id);

    /// For each slot, where its timer is: `stopped`, an even code for a bucket, or an odd code for a position in the
    /// heap.
    LargeArray<std::uint32_t> places_;
    Calendar<Bucket> calendar_;
    std::size_t inBuckets_ = 0;
    TimerHeap heap_{places_};
    /// The time and the cell that a single timer was last started for, and how many cells in a row have had that time.
    Time lastDue_;
    rules::Slot lastCell_ = 0;
    std::size_t streak_ = 0;
};

}  // namespace tessera::simulation
