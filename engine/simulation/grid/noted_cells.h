#pragma once

#include "engine/base/bits.h"
#include "engine/rules/environment.h"

namespace tessera::simulation {

/// A list of cells that takes time only in proportion to its length to read and to clear, however large the space is. A
/// cell may be in it several times.
class NotedCells {
public:
    /// After more than `most` cells have been added, the list keeps no more until it is cleared.
    explicit NotedCells(std::size_t most = SIZE_MAX) : most_(most) {}

    void add(rules::Cells cells) {
        if (admits(cells.size())) {
            std::ranges::copy(cells, std::back_inserter(cells_));
        }
    }
    /// Adds the cells in word number `index` of a bit set.
    void add(std::size_t index, Bits::Word cells) {
        if (admits(static_cast<std::size_t>(std::popcount(cells)))) {
            Bits::forEachIn(index, cells, [this](rules::Slot cell) { cells_.push_back(cell); });
        }
    }
    void add(const Bits& cells, Bits::Span span) {
        if (!hasOverflowed() && admits(cells.count(span))) {
            cells.forEach(span, [this](rules::Slot cell) { cells_.push_back(cell); });
        }
    }

    /// True if the list lacks some of the cells that were added.
    [[nodiscard]] bool hasOverflowed() const { return added_ > most_; }
    [[nodiscard]] rules::Cells cells() const { return cells_; }
    void clear() {
        cells_.clear();
        added_ = 0;
    }

private:
    bool admits(std::size_t count) { return (added_ += count) <= most_; }

    std::vector<rules::Slot> cells_;
    std::size_t most_;
    std::size_t added_ = 0;
};

}  // namespace tessera::simulation
