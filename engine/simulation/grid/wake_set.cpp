#include "engine/simulation/grid/wake_set.h"

#include <set>

#include "engine/base/instructions.h"

namespace tessera::simulation {

using rules::Slot;

namespace {

/// The distances that one pass over the words handles; this many fit in the registers.
using Distances = std::array<std::ptrdiff_t, 3>;

/// Adds each slot that has a member of `from` at one of these distances.
TESSERA_FOR_NEWER_PROCESSORS void addShifted(Bits::Word* __restrict to, const Bits::Word* __restrict from,
                                             std::ptrdiff_t words, Distances distances) {
    for (std::ptrdiff_t i = 0; i < words; ++i) {
        Bits::Word reached = to[i];
        for (const std::ptrdiff_t distance : distances) {
            const Bits::Word* pair = from + (distance >> 6) + i;
            const auto shift = static_cast<unsigned>(distance & 63);
            reached |= pair[0] >> shift | pair[1] << 1 << (63 - shift);
        }
        to[i] = reached;
    }
}

/// Like addShifted, but counts only the members of `from` that are also in `among`.
TESSERA_FOR_NEWER_PROCESSORS void addShiftedAmong(Bits::Word* __restrict to, const Bits::Word* __restrict from,
                                                  const Bits::Word* __restrict among, std::ptrdiff_t words,
                                                  Distances distances) {
    for (std::ptrdiff_t i = 0; i < words; ++i) {
        Bits::Word reached = to[i];
        for (const std::ptrdiff_t distance : distances) {
            const std::ptrdiff_t at = (distance >> 6) + i;
            const auto shift = static_cast<unsigned>(distance & 63);
            reached |= (from[at] & among[at]) >> shift | (from[at + 1] & among[at + 1]) << 1 << (63 - shift);
        }
        to[i] = reached;
    }
}

}  // namespace

WakeSet::WakeSet(const rules::CellLayout& layout, const Topology& topology, bool onlyReaders)
    : layout_(layout),
      topology_(topology),
      hasEmitted_(layout.slotCount()),
      awake_(layout.slotCount()),
      scratch_(layout.slotCount()) {
    const auto& parities = layout.parities();
    std::array<std::set<std::ptrdiff_t>, 2> distinct;
    for (std::size_t neighbour = 0; neighbour < layout.neighbours(); ++neighbour) {
        for (const std::size_t parity : {0, 1}) {
            distinct[parities.empty() ? 0 : layout.parityOfNeighbour(neighbour, parity)].insert(
                layout.distances(neighbour).value_or(rules::CellLayout::Distances{})[parity]);
        }
    }
    for (const std::size_t parity : {0, 1}) {
        readers_[parity].assign(distinct[parity].rbegin(), distinct[parity].rend());
    }
    if (!parities.empty()) {
        ofParity_.fill(Bits(layout.slotCount()));
        for (std::size_t slot = 0; slot < parities.size(); ++slot) {
            ofParity_[1].words[slot / Bits::wordSize] |= Bits::Word{parities[slot]} << slot % Bits::wordSize;
        }
        ofParity_[0].addRange(0, parities.size());
        ofParity_[0] -= ofParity_[1];
    }
    // Listing one reader costs about as much as sweeping the bits of this many slots.
    constexpr std::size_t slotsPerReader = 32;
    constexpr std::size_t readersAlwaysListed = 64;
    std::size_t readers = std::max(readers_[0].size(), readers_[1].size());
    if (const CellGraph* graph = layout.graph()) {
        readers += graph->sources.cells.size() / graph->size();
        wakesItself_ = topology.cells();
        for (Slot cell = 0; onlyReaders && cell < graph->size(); ++cell) {
            if (graph->readsItself.ofCells[cell] != 1) {
                wakesItself_.remove(cell);
                wakesEmitters_ = false;
            }
        }
    }
    mostListed_ = (layout.slotCount() / slotsPerReader + readersAlwaysListed) / readers;
}

Bits WakeSet::wokenAtStart() const {
    Bits cells = topology_.cells();
    if (const CellGraph* graph = layout_.graph()) {
        topology_.cells().forEach([&](Slot cell) {
            if (!wakesItself_.has(cell) && graph->sources[cell].empty()) {
                cells.remove(cell);
            }
        });
    }
    return cells;
}

void WakeSet::reserve(std::size_t more) {
    if (list_.size() < listed_ + more + 1) {
        list_.resize(2 * (listed_ + more + 1));
    }
}

void WakeSet::wake(rules::Cells cells) {
    span_ = cells.empty() ? span_ : awake_.whole();
    dense_ = dense_ || listed_ + cells.size() > mostListed_ * readers_[0].size();
    reserve(dense_ ? 0 : cells.size());
    for (const Slot cell : cells) {
        if (!dense_ && !awake_.has(cell)) {
            list_[listed_++] = cell;
        }
        awake_.add(cell);
    }
}

std::size_t WakeSet::countWoken() {
    if (layout_.graph() != nullptr) {
        return (scratch_ = awake_).unite(hasEmitted_, span_).count(span_);
    }
    // A cell of a grid that emits is its own neighbour, and so wakes anyway.
    return awake_.unite(hasEmitted_, span_).count(span_);
}

bool WakeSet::lieApart(rules::Cells cells) const {
    constexpr std::size_t mostCompared = 8;
    if (cells.size() > mostCompared) {
        return false;
    }
    bool apart = true;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        apart = apart && layout_.isFarFromBorder(cells[i]);
        for (std::size_t other = 0; other < i; ++other) {
            apart = apart && std::max(cells[i], cells[other]) - std::min(cells[i], cells[other]) > 2 * layout_.first();
        }
    }
    return apart;
}

rules::Cells WakeSet::takeList() {
    const std::size_t reach = std::max(readers_[0].size(), readers_[1].size());
    std::size_t most = emitters_.size() * reach;
    for (std::size_t i = 0; layout_.graph() != nullptr && i < emitters_.size(); ++i) {
        most += layout_.graph()->readers()[emitters_[i]].size();
    }
    reserve(std::min(most, layout_.slotCount()));
    Slot* list = list_.data();
    std::size_t size = std::exchange(listed_, 0);
    // The cells that were woken directly are often just those that have emitted.
    if (layout_.graph() == nullptr && (size == 0 || std::ranges::equal(std::span(list, size), emitters_)) &&
        lieApart(emitters_)) {
        std::for_each_n(list, std::exchange(size, 0), [this](Slot cell) { awake_.remove(cell); });
        for (const Slot source : emitters_) {
            hasEmitted_.remove(source);
            for (const std::ptrdiff_t distance :
                 readers_[layout_.parities().empty() ? 0 : layout_.parities()[source]]) {
                list[size++] = static_cast<Slot>(source - distance);
            }
        }
    } else {
        for (const Slot source : emitters_) {
            hasEmitted_.remove(source);
            forEachReader(source, [&](Slot cell) {
                list[size] = cell;
                size += awake_.has(cell) ? 0 : 1;
                awake_.add(cell);
            });
        }
        std::for_each_n(list, size, [this](Slot cell) { awake_.remove(cell); });
    }
    emitters_.clear();
    if (!excluded_.empty()) {
        std::ranges::sort(excluded_);
        size = std::remove_if(list, list + size,
                              [this](Slot cell) { return std::ranges::binary_search(excluded_, cell); }) -
               list;
    }
    return {list, size};
}

/// Wakes the readers of the cells that have emitted, but not those that are excluded.
void WakeSet::spread() {
    if (dense_) {
        sweep();
        std::ranges::for_each(excluded_, [this](Slot cell) { awake_.remove(cell); });
        return;
    }
    const rules::Cells cells = takeList();
    listed_ = cells.size();
    std::ranges::for_each(cells, [this](Slot cell) { awake_.add(cell); });
}

Bits& WakeSet::sweep() {
    if (std::exchange(nextWord_, nextWord_.value_or(0))) {
        return awake_;
    }
    layout_.graph() != nullptr ? sweepGraph() : sweepGrid();
    span_ = awake_.intersect(topology_.cells(), span_).trimmed(span_);
    return awake_;
}

void WakeSet::sweepGraph() {
    const CellGraph& graph = *layout_.graph();
    span_ = awake_.whole();
    awake_ |= (scratch_ = hasEmitted_) &= wakesItself_;
    (scratch_ = topology_.cells()) -= awake_;
    if (hasEmitted_.count() < scratch_.count()) {
        hasEmitted_.forEach([&, &readers = graph.readers()](Slot source) {
            std::ranges::for_each(readers[source], [this](Slot cell) { awake_.add(cell); });
        });
    } else {
        scratch_.forEach([&](Slot cell) {
            if (std::ranges::any_of(graph.sources[cell], [this](Slot source) { return hasEmitted_.has(source); })) {
                awake_.add(cell);
            }
        });
    }
    hasEmitted_.clear();
}

void WakeSet::sweepGrid() {
    const Bits::Span emitters = topology_.addImages(hasEmitted_, hasEmitted_.trimmed(span_));
    constexpr auto wordSize = static_cast<std::ptrdiff_t>(Bits::wordSize);
    // No neighbour is further away than the first cell is from the start.
    const std::ptrdiff_t reach = layout_.first() / wordSize + 1;
    const auto [from, to] = emitters;
    const std::ptrdiff_t first = std::max(layout_.first() / wordSize, static_cast<std::ptrdiff_t>(from) - reach);
    const std::ptrdiff_t words = std::max<std::ptrdiff_t>(
        std::min(layout_.last() / wordSize + 1, static_cast<std::ptrdiff_t>(to) + reach) - first, 0);
    const Bits::Span reached{static_cast<std::size_t>(first), static_cast<std::size_t>(first + words)};
    addReaders(hasEmitted_, awake_, reached);
    hasEmitted_.clear(emitters);
    span_ = span_.with(reached);
}

void WakeSet::addReaders(const Bits& emitters, Bits& readers, Bits::Span span) const {
    Bits::Word* to = readers.words.data() + span.first;
    const Bits::Word* from = emitters.words.data() + span.first;
    const auto words = static_cast<std::ptrdiff_t>(span.end - span.first);
    for (const std::size_t parity : {0, 1}) {
        const std::vector<std::ptrdiff_t>& all = readers_[parity];
        for (std::size_t next = 0; next < all.size();) {
            Distances some;
            std::ranges::generate(some, [&] { return all[std::min(next++, all.size() - 1)]; });
            layout_.parities().empty()
                ? addShifted(to, from, words, some)
                : addShiftedAmong(to, from, ofParity_[parity].words.data() + span.first, words, some);
        }
    }
}

Bits::Span WakeSet::drainInto(Bits& cells) {
    Bits::Span span;
    if (dense_) {
        Bits& all = sweep();
        span = span_;
        cells.unite(all, span);
        all.clear(span);
    }
    drain([&](rules::Cells listed) {
        for (const Slot cell : listed) {
            cells.add(cell);
            span = span.with({cell / Bits::wordSize, cell / Bits::wordSize + 1});
        }
    });
    return span;
}

rules::Cells WakeSet::takeFromBits() {
    constexpr std::size_t mostAtOnce = 16384;
    sweep();
    for (const Slot cell : std::exchange(excluded_, {})) {
        awake_.remove(cell);
    }
    listed_ = 0;
    reserve(std::min(mostAtOnce, layout_.slotCount()) + Bits::wordSize);
    std::size_t size = 0;
    std::size_t index = awake_.trimmed({std::clamp(*nextWord_, span_.first, span_.end), span_.end}).first;
    for (; index < span_.end && size < mostAtOnce; ++index) {
        for (Bits::Word& word = awake_.words[index]; word != 0; word &= word - 1) {
            list_[size++] = static_cast<Slot>(index * Bits::wordSize + std::countr_zero(word));
        }
    }
    nextWord_ = index;
    if (size == 0) {
        nextWord_.reset();
        span_ = {};
        emitters_.clear();
        dense_ = false;
    }
    return {list_.data(), size};
}

}  // namespace tessera::simulation
