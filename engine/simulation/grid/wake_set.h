#pragma once

#include <vector>

#include "engine/simulation/grid/noted_cells.h"
#include "engine/simulation/grid/topology.h"

namespace tessera::simulation {

/// Finds the cells to evaluate in this round: those with a neighbour that has emitted, and those woken directly.
///
/// A round in which few cells emit works from lists, and costs nothing for the idle cells. One in which many do is
/// dense: it shifts whole sets of bits, which is far cheaper for each cell. In a graph it follows the edges of
/// whichever are fewer, the cells that have emitted or those that still sleep.
class WakeSet {
public:
    /// With `onlyReaders`, a cell of a graph that is not its own neighbour does not wake by its own output.
    WakeSet(const rules::CellLayout& layout, const Topology& topology, bool onlyReaders = false);

    /// The cells that the initial values reach.
    [[nodiscard]] Bits wokenAtStart() const;
    void wakeAll() { wake(wokenAtStart()); }

    /// These cells emitted: every cell that has one of them as a neighbour wakes.
    void emitted(rules::Cells cells) {
        if (noted != nullptr) {
            noted->add(cells);
        }
        span_ = cells.empty() ? span_ : awake_.whole();
        for (const rules::Slot cell : cells) {
            if (!dense_ && !hasEmitted_.has(cell)) {
                emitters_.push_back(cell);
                dense_ = emitters_.size() > mostListed_;
            }
            hasEmitted_.add(cell);
        }
    }
    void emitted(const Bits& cells, Bits::Span span) {
        if (noted != nullptr) {
            noted->add(cells, span);
        }
        hasEmitted_.unite(cells, span);
        span_ = span_.with(span);
        dense_ = true;
    }

    /// Wakes these cells, but not their neighbours.
    void wake(rules::Cells cells);
    void wake(const Bits& cells) { wake(cells, cells.whole()); }
    void wake(const Bits& cells, Bits::Span span) {
        awake_.unite(cells, span);
        span_ = span_.with(span);
        dense_ = true;
    }
    /// Wakes the cells in word number `index` of a bit set.
    void wake(std::size_t index, Bits::Word cells) {
        awake_.words[index] |= cells;
        span_ = span_.with({index, index + 1});
        dense_ = true;
    }
    /// Keeps a cell out of this round, whatever else would wake it.
    void exclude(rules::Slot cell) { excluded_.push_back(cell); }
    [[nodiscard]] rules::Cells excluded() const { return excluded_; }

    /// Adds the slots within `span` that have one of the `emitters` as a neighbour to `readers`. The space is a grid,
    /// and the emitters include their images. It reads the words within CellLayout::first() of the span, and one more.
    void addReaders(const Bits& emitters, Bits& readers, Bits::Span span) const;

    /// True if every cell is sure to be woken by its own output.
    [[nodiscard]] bool wakesEmitters() const { return wakesEmitters_; }
    /// True if the cell has emitted in this round. Valid until the set is drained.
    [[nodiscard]] bool hasEmitted(rules::Slot cell) const { return hasEmitted_.has(cell); }
    /// The number of distinct cells that have emitted in this round, or were woken by wake().
    [[nodiscard]] std::size_t wokenByTimer() {
        return dense_ ? countWoken()
                      : emitters_.size() + std::count_if(list_.data(), list_.data() + listed_,
                                                         [this](rules::Slot cell) { return !hasEmitted_.has(cell); });
    }

    /// Calls `visit(cell)` for every cell that has `source` as a neighbour.
    template <typename Visit>
    void forEachReader(rules::Slot source, Visit visit) const {
        if (const CellGraph* graph = layout_.graph()) {
            if (wakesItself_.has(source)) {
                visit(source);
            }
            for (const rules::Slot reader : graph->readers()[source]) {
                if (topology_.cells().has(reader)) {
                    visit(reader);
                }
            }
            return;
        }
        for (const std::ptrdiff_t distance : readers_[layout_.parities().empty() ? 0 : layout_.parities()[source]]) {
            const auto slot = static_cast<rules::Slot>(source - distance);
            if (topology_.cells().has(slot)) {
                visit(slot);
            } else if (topology_.wrapped() && topology_.cells().has(topology_.home(slot))) {
                visit(topology_.home(slot));
            }
        }
    }

    /// Calls `visit(cell)` for each cell in `among` that has emitted.
    template <typename Visit>
    void forEachEmitter(const Bits& among, Visit visit) {
        if (dense_) {
            ((scratch_ = hasEmitted_) &= among).forEach(visit);
        }
        for (std::size_t i = 0; !dense_ && i < emitters_.size(); ++i) {
            if (among.has(emitters_[i])) {
                visit(emitters_[i]);
            }
        }
    }

    /// Calls `visit(index, word)` with parts of the set of the cells that are to evaluate. More may be woken
    /// afterwards.
    template <typename Visit>
    void forEachAwake(Visit visit) {
        spread();
        if (dense_) {
            awake_.forEachWord(span_, visit);
        }
        for (std::size_t i = 0; !dense_ && i < listed_; ++i) {
            visit(list_[i] / Bits::wordSize, Bits::bitOf(list_[i]));
        }
        wake(excluded_);
    }
    /// True if the cell is to be evaluated in this round. Valid only after forEachAwake.
    [[nodiscard]] bool isAwake(rules::Slot cell) const { return awake_.has(cell); }

    /// True if this many cells are cheaper to keep in lists than in a bit set, which lets their round be sparse.
    [[nodiscard]] bool areFew(std::size_t cells) const {
        constexpr std::size_t slotsPerListedCell = 512;
        return cells < layout_.slotCount() / slotsPerListedCell;
    }
    [[nodiscard]] bool isDense() const { return dense_; }
    /// In a dense round, returns all the cells that woke, including the excluded ones. The caller may take out those
    /// that it deals with.
    Bits& sweep();
    /// The span of words in which the cells of sweep() lie.
    [[nodiscard]] Bits::Span span() const { return span_; }

    /// Hands over each cell that woke, once, in one or more lists; then the set is empty.
    template <typename Evaluate>
    void drain(Evaluate evaluate) {
        for (rules::Cells cells = takeSome(); !cells.empty(); cells = dense_ ? takeSome() : rules::Cells()) {
            evaluate(cells);
        }
        excluded_.clear();
    }
    /// Adds all that woke to `cells`, and empties the set. Gives a span in which they lie.
    Bits::Span drainInto(Bits& cells);

    /// If set, this list receives the cells that emit.
    NotedCells* noted = nullptr;

private:
    std::size_t countWoken();
    void spread();
    void sweepGrid();
    void sweepGraph();
    rules::Cells takeSome() { return dense_ ? takeFromBits() : takeList(); }
    /// True if the readers of these few cells of a grid are all cells, and all different. Listing them then needs no
    /// look at the sets, which are seldom in the cache.
    [[nodiscard]] bool lieApart(rules::Cells cells) const;
    rules::Cells takeList();
    rules::Cells takeFromBits();
    void reserve(std::size_t more);

    const rules::CellLayout& layout_;
    const Topology& topology_;
    /// For each parity of a cell, the distinct distances to it from the cells that read it.
    std::array<std::vector<std::ptrdiff_t>, 2> readers_;
    /// The slots of each parity; both empty on a square lattice.
    std::array<Bits, 2> ofParity_;
    /// In a graph, the cells of this process that are woken by their own output.
    Bits wakesItself_;
    bool wakesEmitters_ = true;
    std::size_t mostListed_;

    Bits hasEmitted_;
    Bits awake_;
    Bits scratch_;
    /// The cells of `hasEmitted_` and of `awake_` as lists; not kept up in a dense round.
    std::vector<rules::Slot> emitters_;
    std::vector<rules::Slot> list_;
    std::size_t listed_ = 0;
    std::vector<rules::Slot> excluded_;
    bool dense_ = false;
    /// A span of words that covers all members of `hasEmitted_` and `awake_`.
    Bits::Span span_;
    /// The first word of awake_ that is not drained, once the round is swept.
    std::optional<std::size_t> nextWord_;
};

}  // namespace tessera::simulation
