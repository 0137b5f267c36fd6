#include "engine/simulation/timers/timer_heap.h"

#include <algorithm>
#include <array>

namespace tessera::simulation {

void TimerHeap::divide() {
    for (std::size_t position = 0; position < size_; ++position) {
        if (const Key key = std::exchange(keys_[position], never); position > 0 || !vacant_) {
            addLater(key);
        }
    }
    size_ = 0;
    vacant_ = false;

    // Each key that the heap takes costs a look at this many.
    constexpr std::size_t keysPerTaken = 16;
    boundary_ = never;
    if (later_.size() > fewKeys / 2) {
        std::array<Key, 32 * keysPerTaken> sample;
        for (std::size_t i = 0; i < sample.size(); ++i) {
            sample[i] = later_[i * later_.size() / sample.size()];
        }
        constexpr std::size_t rank = sample.size() / keysPerTaken;
        std::ranges::nth_element(sample, sample.begin() + rank);
        boundary_ = sample[rank];
    }
    for (std::size_t index = later_.size(); index-- > 0;) {
        if (const Key key = later_[index]; key < boundary_) {
            removeLater(index);
            push(key);
        }
    }
    mostInHeap_ = std::max(fewKeys, 4 * size_);
}

}  // namespace tessera::simulation
