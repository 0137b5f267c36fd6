#pragma once

#include <vector>

#include "engine/base/system/large_array.h"
#include "engine/base/time.h"
#include "engine/rules/cell_layout.h"

namespace tessera::simulation {

/// A priority queue of cells in order of time, any of which can be moved or taken out.
/// Most cells wait in an unsorted list. Now and then the earliest of them are sorted into a run, which is far cheaper
/// for each than a heap. Only cells that are added for a time before the end of that run go into a heap, with four
/// children to a node. While there are few cells, all go into the heap.
class TimerHeap {
public:
    /// The heap keeps `places[cell]` at twice the cell's position plus one. It never reads or clears that.
    explicit TimerHeap(LargeArray<std::uint32_t>& places) : places_(places) {}

    [[nodiscard]] std::size_t size() const { return heapSize() + inRun_ + later_.size(); }
    [[nodiscard]] Time nextTime() const { return timeOf(first_); }
    /// The cell of nextTime(), if there is one.
    [[nodiscard]] rules::Slot nextCell() const { return static_cast<rules::Slot>(first_); }
    [[nodiscard]] Time timeAt(std::size_t position) const { return timeOf(keyAt(position)); }

    void add(rules::Slot cell, Time time) {
        const Key key = keyOf(cell, time);
        if (key >= boundary_) {
            addLater(key);
            return;
        }
        first_ = std::min(first_, key);
        if (std::exchange(vacant_, false)) {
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
        } else if (position < firstInRun && key < boundary_) {
            replace(position, key);
            findFirst();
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
        if (position >= firstInRun) {
            removeFromRun(position - firstInRun);
        } else if (const Key last = std::exchange(keys_[--size_], never); position < size_) {
            replace(position, last);
        }
        findFirst();
    }

    /// Takes out the first cell. Its place in the heap stays vacant, since a cell is usually added next, and then the
    /// heap is put in order once and not twice.
    rules::Slot pop() {
        const auto cell = static_cast<rules::Slot>(first_);
        if (first_ == run_[next_]) {
            removeFromRun(next_);
        } else {
            if (std::exchange(vacant_, true)) {
                sink(0, std::exchange(keys_[--size_], never));
            }
            keys_[0] = 0;
        }
        findFirst();
        return cell;
    }

    /// Calls `visit(cell, time)`.
    template <typename Visit>
    void forEach(Visit visit) const {
        for (std::size_t position = vacant_ ? 1 : 0; position < size_; ++position) {
            visit(static_cast<rules::Slot>(keys_[position]), timeOf(keys_[position]));
        }
        for (const std::vector<Key>* keys : {&run_, &later_}) {
            for (const Key key : *keys) {
                if (key != never) {
                    visit(static_cast<rules::Slot>(key), timeOf(key));
                }
            }
        }
    }

private:
    /// A sort key, with the time's ticks in the upper bits and the cell in the lower 32.
    using Key = unsigned __int128;
    static constexpr std::size_t firstCapacity = 16;
    /// The positions of the cells in `run_` start at `firstInRun`, and those of the cells in `later_` at `firstLater`.
    static constexpr std::size_t firstInRun = std::size_t{1} << 29;
    static constexpr std::size_t firstLater = std::size_t{1} << 30;
    /// The heap holds up to this many keys without a call of divide().
    static constexpr std::size_t fewKeys = 2048;
    /// Room for the unused keys before the first, and for those that are `never` after the last.
    static constexpr std::size_t spareKeys = 12;
    static constexpr Key never = static_cast<Key>(Time::infinity().ticks()) << 32;

    static Key keyOf(rules::Slot cell, Time time) { return static_cast<Key>(time.ticks()) << 32 | cell; }
    static Time timeOf(Key key) { return Time::fromTicks(static_cast<Time::Ticks>(key >> 32)); }

    [[nodiscard]] std::size_t heapSize() const { return size_ - (vacant_ ? 1 : 0); }
    [[nodiscard]] Key keyAt(std::size_t position) const {
        return position >= firstLater   ? later_[position - firstLater]
               : position >= firstInRun ? run_[position - firstInRun]
                                        : keys_[position];
    }
    void findFirst() {
        first_ = std::min(run_[next_], keys_[vacant_ ? leastChild(0) : 0]);
        if (first_ == never && boundary_ != never) {
            divide();
        }
    }
    /// Chooses a new boundary, and puts each key on its side of that.
    void divide();
    /// Makes the run of these keys, which are all below the boundary.
    void sortIntoRun(const std::vector<Key>& keys);

    void removeFromRun(std::size_t index) {
        run_[index] = never;
        --inRun_;
        while (inRun_ > 0 && run_[next_] == never) {
            ++next_;
        }
    }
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

    /// The position of a node's least child. It has no branches, because no outcome is likelier than another.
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
    /// The memory of the heap. At least four keys that are `never` follow its last key.
    LargeArray<Key> storage_ = LargeArray<Key>(firstCapacity, never);
    /// The heap's root, offset within `storage_` so that the children of a node share a cache line.
    Key* keys_ = &storage_[3];
    std::size_t size_ = 0;
    bool vacant_ = false;
    /// The run of sorted keys, in which those that were taken out are `never`. The first that is left is at `next_`.
    std::vector<Key> run_{never};
    std::size_t next_ = 0;
    std::size_t inRun_ = 0;
    /// The keys from `boundary_` on. There are none unless some key is below it.
    std::vector<Key> later_;
    /// The least of all the keys.
    Key first_ = never;
    Key boundary_ = never;
    std::size_t mostInHeap_ = fewKeys;
};

}  // namespace tessera::simulation
