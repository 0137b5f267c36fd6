#pragma once

#include <algorithm>
#include <set>
#include <vector>

#include "engine/rules/environment.h"

namespace tessera::simulation {

/// Asks the CPU early for the memory that a cell's event will need.
/// In a large space with few events at a time, waiting for memory is most of the cost.
class Prefetcher {
public:
    explicit Prefetcher(const rules::CellLayout& layout) {
        std::set<std::ptrdiff_t> all{0};
        for (std::size_t neighbour = 0; neighbour < layout.neighbours(); ++neighbour) {
            for (const std::ptrdiff_t distance : layout.distances(neighbour).value_or(rules::CellLayout::Distances{})) {
                all.insert(-distance);
            }
        }
        // Adjacent slots often lie in two cache lines, which the first and the last of them reach.
        std::ranges::copy_if(all, std::back_inserter(distances_), [&](std::ptrdiff_t distance) {
            return !all.contains(distance - 1) || !all.contains(distance + 1);
        });
        constexpr std::size_t most = 10;
        std::ranges::sort(distances_, {}, [](std::ptrdiff_t distance) { return std::abs(distance); });
        distances_.resize(std::min(distances_.size(), most));
    }

    /// Prefetches the array's entries for the cell, and for the cells that read it.
    template <typename Array>
    void around(const Array& array, rules::Slot cell) const {
        for (const std::ptrdiff_t distance : distances_) {
            __builtin_prefetch(array.data() + cell + distance);
        }
    }

private:
    std::vector<std::ptrdiff_t> distances_;
};

}  // namespace tessera::simulation
