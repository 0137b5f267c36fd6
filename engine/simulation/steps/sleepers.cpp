#include "engine/simulation/steps/sleepers.h"

namespace tessera::simulation {

using rules::Slot;

Sleepers::Sleepers(std::size_t slotCount, Time period)
    : period_(period), ofPhaseZero_(slotCount), others_(slotCount), phases_(slotCount) {}

Time Sleepers::dueOf(Phase phase) const {
    const Phase ahead = phase - phaseOf(passed_);
    return passed_ + Time::fromTicks(ahead > 0 ? ahead : ahead + period_.ticks());
}

void Sleepers::findNext() {
    const auto later = counts_.upper_bound(phaseOf(passed_));
    next_ = counts_.empty() ? Time::infinity() : dueOf((later != counts_.end() ? later : counts_.begin())->first);
}

void Sleepers::count(Phase phase, std::ptrdiff_t more) {
    const auto [entry, added] = counts_.try_emplace(phase);
    entry->second += more;
    const bool emptied = entry->second == 0;
    if (emptied) {
        counts_.erase(entry);
    }
    if (added || emptied) {
        findNext();
    }
}

std::size_t Sleepers::pass() {
    passed_ = next_;
    findNext();
    return counts_.at(phaseOf(passed_));
}

void Sleepers::add(Slot cell, Time now) {
    passed_ = now;
    const Phase phase = phaseOf(now);
    if (phase == 0) {
        ofPhaseZero_.add(cell);
    } else {
        others_.add(cell);
        phases_[cell] = phase;
    }
    count(phase, 1);
}

void Sleepers::add(const Bits& cells, Time now) {
    passed_ = now;
    const Phase phase = phaseOf(now);
    (phase == 0 ? ofPhaseZero_ : others_) |= cells;
    if (phase != 0) {
        cells.forEach([&](Slot cell) { phases_[cell] = phase; });
    }
    count(phase, static_cast<std::ptrdiff_t>(cells.count()));
}

std::size_t Sleepers::remove(Slot cell, Time now) {
    const bool ofZero = ofPhaseZero_.take(cell);
    if (!ofZero && !others_.take(cell)) {
        return 0;
    }
    const Phase phase = ofZero ? 0 : phases_[cell];
    count(phase, -1);
    return phase == phaseOf(now) ? 1 : 0;
}

std::size_t Sleepers::remove(const Bits& cells, Time now) {
    std::size_t inPhase = 0;
    if (const auto zero = counts_.find(0); zero != counts_.end()) {
        const std::size_t gone = zero->second - (ofPhaseZero_ -= cells).count();
        count(0, -static_cast<std::ptrdiff_t>(gone));
        inPhase = phaseOf(now) == 0 ? gone : 0;
    }
    if (counts_.upper_bound(0) != counts_.end()) {
        ((scratch_ = others_) &= cells).forEach([&](Slot cell) { inPhase += remove(cell, now); });
    }
    return inPhase;
}

}  // namespace tessera::simulation
