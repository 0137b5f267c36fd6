#pragma once

#include <map>

#include "engine/base/bits.h"
#include "engine/base/time.h"
#include "engine/rules/cell_layout.h"

namespace tessera::simulation {

/// The cells whose steps at a fixed period would change nothing. Those steps are not taken, but they are counted, since
/// CD++ would exchange messages for them. Cells whose steps fall together share a phase, and cost nothing each.
class Sleepers {
public:
    Sleepers(std::size_t slotCount, Time period);

    [[nodiscard]] Time nextTime() const { return next_; }
    /// Passes nextTime(), and gives the number of steps that were due.
    std::size_t pass();

    // add() and remove() take one cell, or the members of a set within a span.
    /// Puts cells to sleep that have just been evaluated, at a time before nextTime().
    void add(rules::Slot cell, Time now);
    void add(const Bits& cells, Bits::Span span, Time now);
    /// Takes cells out, and returns how many of them have their steps in phase with `now`.
    std::size_t remove(rules::Slot cell, Time now) {
        return ofPhaseZero_.has(cell) || others_.has(cell) ? take(cell, now) : 0;
    }
    std::size_t remove(const Bits& cells, Bits::Span span, Time now);

    /// Calls `visit(cell, the time of its next step)`.
    template <typename Visit>
    void forEach(Visit visit) const {
        ofPhaseZero_.forEach([&, due = dueOf(0)](rules::Slot cell) { visit(cell, due); });
        others_.forEach([&](rules::Slot cell) { visit(cell, dueOf(phases_[cell])); });
    }

private:
    using Phase = Time::Ticks;

    [[nodiscard]] Phase phaseOf(Time time) const { return time.ticks() % period_.ticks(); }
    [[nodiscard]] Time dueOf(Phase phase) const;
    void count(Phase phase, std::ptrdiff_t more);
    void findNext();
    std::size_t take(rules::Slot cell, Time now);
    /// The phase of `now`. It is cached, and so is quicker than phaseOf() within one instant.
    Phase phaseNow(Time now);

    Time period_;
    /// The sleepers in phase 0, and all the others. Every cell starts in phase 0, and most stay in it.
    Bits ofPhaseZero_;

    Bits others_;

    /// The phase of each cell in `others_`.
    LargeArray<Phase> phases_;

    std::map<Phase, std::size_t> counts_;
    /// The time up to which all steps have been passed.
    Time passed_;
    Time next_ = Time::infinity();
    Time now_;
    Phase phase_ = 0;
};

}  // namespace tessera::simulation
