#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "engine/base/state_archive.h"
#include "engine/base/time.h"

namespace tessera::simulation {

/// An event list: future instants in order, with one Bucket for all that is due at each.
/// Buckets are reused with their storage.
template <typename Bucket>
class Calendar {
public:
    using Id = std::uint32_t;

    [[nodiscard]] Time nextTime() const { return order_.empty() ? Time::infinity() : order_.begin()->first; }
    /// The bucket of nextTime(), which has to be finite.
    [[nodiscard]] Id next() const { return order_.begin()->second; }

    /// The bucket of `time`, which is added if need be.
    Id at(Time time) {
        Recent& recent = recent_[placeOf(time)];
        if (recent.time != time) {
            recent = {time, findOrAdd(time)};
        }
        return recent.id;
    }

    /// The bucket of a finite time, if it has one that was used lately.
    [[nodiscard]] std::optional<Id> recentAt(Time time) const {
        const Recent& recent = recent_[placeOf(time)];
        return recent.time == time ? std::optional(recent.id) : std::nullopt;
    }

    /// Takes a bucket off the calendar. The caller has emptied it.
    void release(Id id) {
        if (Recent& recent = recent_[placeOf(timeOf(id))]; recent.id == id) {
            recent = {};
        }
        order_.erase(buckets_[id].entry);
        free_.push_back(id);
    }

    [[nodiscard]] Time timeOf(Id id) const { return buckets_[id].entry->first; }
    Bucket& operator[](Id id) { return buckets_[id].bucket; }
    const Bucket& operator[](Id id) const { return buckets_[id].bucket; }
    [[nodiscard]] const std::map<Time, Id>& instants() const { return order_; }

    /// Saves the instants, or loads them into an empty calendar. `transferBucket(id)` does the same for each bucket.
    template <typename TransferBucket>
    void transfer(StateArchive& archive, TransferBucket transferBucket) {
        auto saved = order_.begin();
        for (std::size_t left = archive.count(order_.size()); left > 0; --left) {
            Time time = archive.loading() ? Time() : (saved++)->first;
            archive.value(time);
            archive.require(!archive.loading() || (!time.isInfinite() && !order_.contains(time)));
            transferBucket(at(time));
        }
    }

private:
    /// The cache of recent times has 2 to this power entries.
    static constexpr int recentBits = 6;

    /// A time that was looked up lately, and its bucket.
    struct Recent {
        Time time = Time::infinity();
        Id id = 0;
    };

    static std::size_t placeOf(Time time) {
        return static_cast<std::uint64_t>(time.ticks()) * 0x9E3779B97F4A7C15 >> (64 - recentBits);
    }

    Id findOrAdd(Time time) {
        const auto [entry, added] = order_.try_emplace(time);
        if (added) {
            if (free_.empty()) {
                free_.push_back(static_cast<Id>(buckets_.size()));
                buckets_.emplace_back();
            }
            entry->second = free_.back();
            free_.pop_back();
            buckets_[entry->second].entry = entry;
        }
        return entry->second;
    }

    /// A bucket, and its place in the order of times.
    struct Stored {
        Bucket bucket;
        typename std::map<Time, Id>::iterator entry;
    };

    std::map<Time, Id> order_;
    /// A deque, so that a bucket stays where it is while others are added.
    std::deque<Stored> buckets_;
    std::vector<Id> free_;
    std::array<Recent, std::size_t{1} << recentBits> recent_;
};

/// Empties a bucket's list for reuse, but does not let it keep far more storage than it just needed.
template <typename Element>
void recycle(std::vector<Element>& list) {
    constexpr std::size_t mostTimesNeeded = 4;
    constexpr std::size_t alwaysKept = 256;
    if (list.capacity() > mostTimesNeeded * list.size() + alwaysKept) {
        std::vector<Element>().swap(list);
    }
    list.clear();
}

}  // namespace tessera::simulation
