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
    if (more == 0) {
        return;
    }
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

Sleepers::Phase Sleepers::phaseNow(Time now) {
    phase_ = std::exchange(now_, now) == now ? phase_ : phaseOf(now);
    return phase_;
}

void Sleepers::add(Slot cell, Time now) {
    passed_ = now;
    const Phase phase = phaseNow(now);
    (phase == 0 ? ofPhaseZero_ : others_).add(cell);
    if (phase != 0) {
        phases_[cell] = phase;
    }
    count(phase, 1);
}

void Sleepers::add(const Bits& cells, Bits::Span span, Time now) {
    if (phaseNow(now) != 0) {
        cells.forEach(span, [&](Slot cell) { add(cell, now); });
        return;
    }
    passed_ = now;
    ofPhaseZero_.unite(cells, span);
    count(0, static_cast<std::ptrdiff_t>(cells.count(span)));
}

std::size_t Sleepers::take(Slot cell, Time now) {
    const Phase phase = ofPhaseZero_.take(cell) ? 0 : phases_[cell];
    others_.remove(cell);
    count(phase, -1);
    return phase == phaseNow(now) ? 1 : 0;
}

std::size_t Sleepers::remove(const Bits& cells, Bits::Span span, Time now) {
    const std::size_t gone = ofPhaseZero_.takeAll(cells, span);
    count(0, -static_cast<std::ptrdiff_t>(gone));
    std::size_t inPhase = phaseNow(now) == 0 ? gone : 0;
    if (counts_.upper_bound(0) != counts_.end()) {
        others_.forEachWord(span, [&](std::size_t index, Bits::Word asleep) {
            Bits::forEachIn(index, asleep & cells.words[index], [&](Slot cell) { inPhase += take(cell, now); });
        });
    }
    return inPhase;
}

}  // namespace tessera::simulation
