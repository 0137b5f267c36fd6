#pragma once

#include <vector>

#include "engine/base/large_array.h"
#include "engine/base/time.h"
#include "engine/rules/cell_layout.h"

namespace tessera::simulation {

/// A priority queue of cells in order of time, any of which can be moved or taken out.
/// The earliest are in a heap with four children to a node, which stays small enough for the cache. The later ones wait
/// in no order, until the heap runs out.
class TimerHeap {
public:
    /// The heap keeps `places[cell]` at twice the cell's position plus one. It never reads or clears that.
    explicit TimerHeap(LargeArray<std::uint32_t>& places) : places_(places) {}

    [[nodiscard]] std::size_t size() const { return heapSize() + later_.size(); }
    [[nodiscard]] Time nextTime() const { return timeOf(keys_[vacant_ ? leastChild(0) : 0]); }
    /// The cell of nextTime(), if there is one.
    [[nodiscard]] rules::Slot nextCell() const { return static_cast<rules::Slot>(keys_[vacant_ ? leastChild(0) : 0]); }
    [[nodiscard]] Time timeAt(std::size_t position) const {
        return timeOf(position >= firstLater ? later_[position - firstLater] : keys_[position]);
    }

    void add(rules::Slot cell, Time time) {
        const Key key = keyOf(cell, time);
        if (key >= boundary_) {
            addLater(key);
        } else if (std::exchange(vacant_, false)) {
            sink(0, key);
        } else {
            push(key);
            if (size_ > mostInHeap_) {
                divide();
            }
        }
    }
    void move(std::size_t position, rules::Slot cell, Time time) {
        const Key key = keyOf(cell, time);
        if (position >= firstLater && key >= boundary_) {
            later_[position - firstLater] = key;
        } else if (position < firstLater && key < boundary_) {
            replace(position, key);
        } else {
            remove(position);
            add(cell, time);
        }
    }
    void remove(std::size_t position) {
        if (position >= firstLater) {
            removeLater(position - firstLater);
            return;
        }
        const Key last = std::exchange(keys_[--size_], never);
        if (position < size_) {
            replace(position, last);
        }
        refillIfEmpty();
    }

    /// Takes out the first cell. Its place stays vacant, since a cell is usually added next, and then the heap is
    /// put in order once and not twice.
    rules::Slot pop() {
        if (std::exchange(vacant_, false)) {
            sink(0, std::exchange(keys_[--size_], never));
        }
        vacant_ = true;
        const auto cell = static_cast<rules::Slot>(std::exchange(keys_[0], 0));
        refillIfEmpty();
        return cell;
    }

    /// Calls `visit(cell, time)`.
    template <typename Visit>
    void forEach(Visit visit) const {
        for (std::size_t position = vacant_ ? 1 : 0; position < size_; ++position) {
            visit(static_cast<rules::Slot>(keys_[position]), timeOf(keys_[position]));
        }
        for (const Key key : later_) {
            visit(static_cast<rules::Slot>(key), timeOf(key));
        }
    }

private:
    /// The ticks, then the cell.
    using Key = unsigned __int128;
    static constexpr std::size_t firstCapacity = 16;
    /// The positions of the later cells start here.
    static constexpr std::size_t firstLater = std::size_t{1} << 30;
    /// So many need no dividing.
    static constexpr std::size_t fewKeys = 16384;
    /// Room for the unused keys before the first, and for those that are `never` after the last.
    static constexpr std::size_t spareKeys = 12;
    static constexpr Key never = static_cast<Key>(Time::infinity().ticks()) << 32;

    static Key keyOf(rules::Slot cell, Time time) { return static_cast<Key>(time.ticks()) << 32 | cell; }
    static Time timeOf(Key key) { return Time::fromTicks(static_cast<Time::Ticks>(key >> 32)); }

    [[nodiscard]] std::size_t heapSize() const { return size_ - (vacant_ ? 1 : 0); }
    void refillIfEmpty() {
        if (heapSize() == 0 && boundary_ != never) {
            divide();
        }
    }
    /// Chooses a new boundary, and puts each key on its side of that.
    void divide();

    void putLater(std::size_t index, Key key) {
        later_[index] = key;
        places_[static_cast<rules::Slot>(key)] = static_cast<std::uint32_t>(2 * (firstLater + index) + 1);
    }
    void addLater(Key key) {
        later_.emplace_back();
        putLater(later_.size() - 1, key);
    }
    void removeLater(std::size_t index) {
        if (index + 1 < later_.size()) {
            putLater(index, later_.back());
        }
        later_.pop_back();
    }
    void push(Key key) {
        if (storage_.size() < size_ + spareKeys) {
            storage_.resize(2 * storage_.size(), never);
            keys_ = &storage_[3];
        }
        rise(size_++, key);
    }

    /// Without branches, because no outcome is likelier than another.
    [[nodiscard]] std::size_t leastChild(std::size_t position) const {
        const std::size_t first = 4 * position + 1;
        const std::size_t left = first + (keys_[first + 1] < keys_[first] ? 1 : 0);
        const std::size_t right = first + 2 + (keys_[first + 3] < keys_[first + 2] ? 1 : 0);
        return left + (right - left) * (keys_[right] < keys_[left] ? 1 : 0);
    }

    void put(std::size_t position, Key key) {
        keys_[position] = key;
        places_[static_cast<rules::Slot>(key)] = static_cast<std::uint32_t>(2 * position + 1);
    }
    void replace(std::size_t position, Key key) { key < keys_[position] ? rise(position, key) : sink(position, key); }
    void rise(std::size_t position, Key key) {
        for (; position > 0 && key < keys_[(position - 1) / 4]; position = (position - 1) / 4) {
            put(position, keys_[(position - 1) / 4]);
        }
        put(position, key);
    }
    void sink(std::size_t position, Key key) {
        while (4 * position + 1 < size_) {
            for (std::size_t line = 0; line < 4; ++line) {
                __builtin_prefetch(keys_ + std::min(16 * position + 5 + 4 * line, size_));
            }
            const std::size_t child = leastChild(position);
            if (keys_[child] >= key) {
                break;
            }
            put(std::exchange(position, child), keys_[child]);
        }
        put(position, key);
    }

    LargeArray<std::uint32_t>& places_;
    /// At least four that are `never` follow the last.
    LargeArray<Key> storage_ = LargeArray<Key>(firstCapacity, never);
    /// Set off so that the children of a node share a cache line.
    Key* keys_ = &storage_[3];
    std::size_t size_ = 0;
    bool vacant_ = false;
    /// The keys from `boundary_` on. There are none while the heap is empty.
    std::vector<Key> later_;
    Key boundary_ = never;
    std::size_t mostInHeap_ = fewKeys;
};

}  // namespace tessera::simulation
