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

Sleepers::Phase Sleepers::phaseNow(Time now) {
    phase_ = std::exchange(now_, now) == now ? phase_ : phaseOf(now);
    return phase_;
}

void Sleepers::add(std::size_t index, Bits::Word cells, Time now) {
    passed_ = now;
    const Phase phase = phaseNow(now);
    (phase == 0 ? ofPhaseZero_ : others_).words[index] |= cells;
    Bits::forEachIn(index, phase == 0 ? 0 : cells, [&](Slot cell) { phases_[cell] = phase; });
    count(phase, std::popcount(cells));
}

std::size_t Sleepers::take(std::size_t index, Bits::Word cells, Time now) {
    const auto takeFrom = [&](Bits& set) { return std::exchange(set.words[index], set.words[index] & ~cells) & cells; };
    const Phase present = phaseNow(now);
    std::size_t inPhase = 0;
    if (const int gone = std::popcount(takeFrom(ofPhaseZero_)); gone > 0) {
        count(0, -gone);
        inPhase = present == 0 ? gone : 0;
    }
    Bits::forEachIn(index, takeFrom(others_), [&](Slot cell) {
        count(phases_[cell], -1);
        inPhase += phases_[cell] == present ? 1 : 0;
    });
    return inPhase;
}

}  // namespace tessera::simulation
