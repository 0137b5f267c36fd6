#pragma once

#include "engine/base/bits.h"
#include "engine/base/state_archive.h"
#include "engine/rules/cell_layout.h"

namespace tessera::simulation {

/// A set of cells that knows where its members lie, so that work on it costs little while they are few.
class CellSet {
public:
    explicit CellSet(const rules::CellLayout& layout) : bits(layout.slotCount()) {}

    [[nodiscard]] bool empty() const { return span.first == span.end; }
    [[nodiscard]] std::size_t count() const { return bits.count(span); }
    [[nodiscard]] bool has(rules::Slot cell) const { return bits.has(cell); }

    void add(rules::Slot cell) {
        bits.add(cell);
        span = span.with({cell / Bits::wordSize, cell / Bits::wordSize + 1});
    }
    /// Adds the members of a plain set that lie within a span.
    void add(const Bits& cells, Bits::Span within) {
        within = cells.trimmed(within);
        bits.unite(cells, within);
        span = span.with(within);
    }
    void clear() { bits.clear(std::exchange(span, {})); }
    CellSet& operator|=(const CellSet& other) {
        add(other.bits, other.span);
        return *this;
    }
    CellSet& operator-=(const CellSet& other) {
        span = bits.subtract(other.bits, other.span).trimmed(span);
        return *this;
    }
    CellSet& operator&=(const CellSet& other) {
        span = bits.intersect(other.bits, span).trimmed(span);
        return *this;
    }
    /// Makes this set equal to `other`. It is quicker than a copy, since the set keeps its memory.
    CellSet& become(const CellSet& other) {
        clear();
        return *this |= other;
    }
    friend CellSet operator|(CellSet a, const CellSet& b) { return std::move(a |= b); }
    friend CellSet operator-(CellSet a, const CellSet& b) { return std::move(a -= b); }
    friend CellSet operator&(CellSet a, const CellSet& b) { return std::move(a &= b); }

    template <typename Visit>
    void forEach(Visit visit) const {
        bits.forEach(span, visit);
    }
    /// Calls `visit(first, count)` for each stretch of adjacent members, in order.
    template <typename Visit>
    void forEachRun(Visit visit) const {
        bits.forEachRun(span, visit);
    }

    /// Saves or loads the set. Loading drops any members that are not in `cells`.
    void transfer(StateArchive& archive, const Bits& cells) {
        archive.array(bits.words);
        span = (bits &= cells).trimmed(bits.whole());
    }

    Bits bits;
    /// The span of words that has all the members. Its first and last words are not empty.
    Bits::Span span;
};

}  // namespace tessera::simulation
