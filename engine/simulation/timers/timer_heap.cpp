#include "engine/simulation/timers/timer_heap.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

namespace tessera::simulation {

void TimerHeap::divide() {
    for (std::size_t position = 0; position < size_; ++position) {
        if (const Key key = std::exchange(keys_[position], never); position > 0 || !vacant_) {
            addLater(key);
        }
    }
    for (std::size_t index = next_; inRun_ > 0; ++index) {
        if (run_[index] != never) {
            addLater(std::exchange(run_[index], never));
            --inRun_;
        }
    }
    size_ = 0;
    vacant_ = false;

    if (later_.size() <= fewKeys / 2) {
        std::ranges::for_each(std::exchange(later_, {}), [this](Key key) { push(key); });
        boundary_ = never;
        mostInHeap_ = fewKeys;
        first_ = keys_[0];
        return;
    }
    // The run takes one key in this many, so each key that it takes costs a look at this many.
    constexpr std::size_t keysPerTaken = 8;
    std::array<Key, 16 * keysPerTaken> sample;
    for (std::size_t i = 0; i < sample.size(); ++i) {
        sample[i] = later_[i * later_.size() / sample.size()];
    }
    constexpr std::size_t rank = sample.size() / keysPerTaken;
    std::ranges::nth_element(sample, sample.begin() + rank);
    boundary_ = sample[rank];

    // The keys below the boundary are listed before they are moved, because listing them needs no branch.
    std::vector<Key> taken;
    std::array<std::uint32_t, 1024> listed;
    for (std::size_t end = later_.size(); end > 0;) {
        std::size_t count = 0;
        for (const std::size_t begin = end - std::min(end, listed.size()); end > begin;) {
            listed[count] = static_cast<std::uint32_t>(--end);
            count += later_[end] < boundary_ ? 1 : 0;
        }
        for (std::size_t i = 0; i < count; ++i) {
            taken.push_back(later_[listed[i]]);
            removeLater(listed[i]);
        }
    }
    sortIntoRun(taken);
    mostInHeap_ = std::max(fewKeys, 2 * inRun_);
    first_ = run_[0];
}

void TimerHeap::sortIntoRun(const std::vector<Key>& keys) {
    // Over so short a time the keys are spread about evenly, so as many buckets leave little to sort.
    const Key least = std::ranges::min(keys);
    int shift = 0;
    while ((boundary_ - least) >> shift >= 2 * keys.size()) {
        ++shift;
    }
    const auto bucketOf = [=](Key key) { return static_cast<std::size_t>((key - least) >> shift); };
    std::vector<std::uint32_t> starts(bucketOf(boundary_) + 1);
    std::ranges::for_each(keys, [&](Key key) { ++starts[bucketOf(key)]; });
    constexpr std::uint32_t mostToInsert = 16;
    const bool even = std::ranges::max(starts) <= mostToInsert;
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    run_.resize(keys.size());
    std::ranges::for_each(keys, [&](Key key) { run_[--starts[bucketOf(key)]] = key; });
    if (!even) {
        std::ranges::sort(run_);
    }
    for (std::size_t index = 1; index < run_.size(); ++index) {
        for (std::size_t at = index; at > 0 && run_[at] < run_[at - 1]; --at) {
            std::swap(run_[at], run_[at - 1]);
        }
    }
    for (std::size_t index = 0; index < run_.size(); ++index) {
        places_[static_cast<rules::Slot>(run_[index])] = static_cast<std::uint32_t>(2 * (firstInRun + index) + 1);
    }
    next_ = 0;
    inRun_ = run_.size();
}

}  // namespace tessera::simulation
