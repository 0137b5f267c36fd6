#pragma once

#include "engine/base/bits.h"
#include "engine/rules/environment.h"

namespace tessera::simulation {

/// A set of cells that is as quick to go through and to empty as it has few members, however large the space is.
class NotedCells {
public:
    /// After more than `most` cells have been added, it stops keeping them until it is cleared.
    explicit NotedCells(std::size_t slots, std::size_t most = SIZE_MAX) : cells_(slots), most_(most) {}

    /// Adds the cells of one word of a set.
    void add(std::size_t index, Bits::Word cells) {
        if (Bits::Word& word = cells_.words[index]; std::exchange(word, word | cells) == 0 && cells != 0) {
            words_.push_back(static_cast<std::uint32_t>(index));
        }
    }
    void add(rules::Cells cells) {
        added_ += cells.size();
        if (!hasOverflowed()) {
            std::ranges::for_each(cells, [this](rules::Slot cell) { add(cell / Bits::wordSize, Bits::bitOf(cell)); });
        }
    }
    void add(const Bits& cells, Bits::Span span) {
        added_ += hasOverflowed() ? 0 : cells.count(span);
        if (!hasOverflowed()) {
            cells.forEachWord(span, [this](std::size_t index, Bits::Word word) { add(index, word); });
        }
    }

    /// True if it lacks some of the cells that were added.
    [[nodiscard]] bool hasOverflowed() const { return added_ > most_; }
    [[nodiscard]] bool empty() const { return words_.empty(); }
    /// Calls `visit(index, word)` for each word that has members, in no particular order.
    template <typename Visit>
    void forEachWord(Visit visit) const {
        std::ranges::for_each(words_, [&](std::size_t index) { visit(index, cells_.words[index]); });
    }
    void clear() {
        std::ranges::for_each(words_, [this](std::size_t index) { cells_.words[index] = 0; });
        words_.clear();
        added_ = 0;
    }

private:
    Bits cells_;
    std::vector<std::uint32_t> words_;
    std::size_t most_;
    std::size_t added_ = 0;
};

}  // namespace tessera::simulation
