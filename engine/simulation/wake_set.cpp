#include "engine/simulation/wake_set.h"

#include <algorithm>
#include <array>
#include <map>

namespace tessera::simulation {

using rules::Slot;

WakeSet::WakeSet(const rules::CellLayout& layout, const Topology& topology)
    : layout_(layout), topology_(topology), hasEmitted_(layout.slotCount()), marks_(layout.slotCount()) {
    std::map<std::ptrdiff_t, std::uint8_t> distinct;
    for (std::size_t neighbour = 0; neighbour < layout.neighbours(); ++neighbour) {
        for (const std::uint8_t parity : {0, 1}) {
            const auto entry =
                distinct.emplace(layout.distances(neighbour).value_or(rules::CellLayout::Distances{})[parity], parity)
                    .first;
            entry->second = entry->second == parity ? parity : bothParities;
        }
    }
    reaches_.assign(distinct.rbegin(), distinct.rend());
}

void WakeSet::emitted(rules::Cells cells) {
    // Marking one neighbour from a list costs about as much as sweeping two slots.
    dense_ = dense_ || 2 * (emitted_.size() + cells.size()) * reaches_.size() > layout_.slotCount() + 512;
    std::uint8_t* hasEmitted = hasEmitted_.data();
    std::size_t added = 0;
    for (const Slot cell : cells) {
        if (!dense_ && hasEmitted[cell] == 0) {
            emitted_.push_back(cell);
        }
        added += 1 - hasEmitted[cell];
        hasEmitted[cell] = 1;
    }
    emitters_ += added;
}

void WakeSet::wake(rules::Cells cells) {
    for (const Slot cell : cells) {
        if (marks_[cell] == Asleep) {
            marks_[cell] = Awake;
            awake_.push_back(cell);
        }
    }
}

void WakeSet::drain(const std::function<void(rules::Cells)>& evaluate) {
    for (const Slot cell : excluded_) {
        marks_[cell] = Excluded;
    }
    if (dense_ || all_) {
        drainArrays(evaluate);
    } else {
        drainLists(evaluate);
    }
    for (const auto* marked : {&awake_, &excluded_}) {
        for (const Slot cell : *marked) {
            marks_[cell] = Asleep;
        }
    }
    emitted_.clear();
    awake_.clear();
    excluded_.clear();
    emitters_ = 0;
    dense_ = all_ = false;
}

void WakeSet::drainLists(const std::function<void(rules::Cells)>& evaluate) {
    if (!excluded_.empty()) {
        std::erase_if(awake_, [this](Slot cell) { return marks_[cell] == Excluded; });
    }
    for (const Slot source : emitted_) {
        hasEmitted_[source] = 0;
        forEachReader(source, [this](Slot cell) { wake({&cell, 1}); });
    }
    rules::forEachBatch(awake_, std::cref(evaluate));
}

void WakeSet::drainArrays(const std::function<void(rules::Cells)>& evaluate) {
    const std::uint8_t* isCell = topology_.isCell().data();
    for (Slot slot = 0; topology_.wrapped() && slot < hasEmitted_.size(); ++slot) {
        if (isCell[slot] == 0) {
            hasEmitted_[slot] = hasEmitted_[topology_.home(slot)];
        }
    }
    std::array<std::uint8_t, rules::batchSize> woken;
    std::array<Slot, 2 * rules::batchSize> batch;
    std::size_t size = 0;
    for (std::size_t start = layout_.first(); start <= layout_.last(); start += woken.size()) {
        const std::size_t length = std::min(woken.size(), layout_.last() + 1 - start);
        std::fill_n(woken.begin(), length, all_ ? Awake : Asleep);
        for (const auto& [distance, parity] : reaches_) {
            const std::uint8_t* emitted = &hasEmitted_[start + distance];
            if (parity == bothParities) {
                std::transform(woken.begin(), woken.begin() + length, emitted, woken.begin(), std::bit_or<>());
                continue;
            }
            const std::uint8_t* parities = &layout_.parities()[start];
            for (std::size_t i = 0; i < length; ++i) {
                woken[i] |= emitted[i] & (parities[i] ^ parity ^ 1);
            }
        }
        const std::uint8_t* marks = &marks_[start];
        for (std::size_t i = 0; i < length; ++i) {
            woken[i] = (woken[i] | marks[i]) == Awake ? isCell[start + i] : 0;
        }
        for (std::size_t i = 0; i < length; ++i) {
            batch[size] = static_cast<Slot>(start + i);
            size += woken[i];
        }
        if (size >= rules::batchSize) {
            evaluate({batch.data(), rules::batchSize});
            size -= rules::batchSize;
            std::copy_n(batch.begin() + rules::batchSize, size, batch.begin());
        }
    }
    if (size > 0) {
        evaluate({batch.data(), size});
    }
    std::ranges::fill(hasEmitted_, 0);
}

}  // namespace tessera::simulation
