#include "engine/simulation/steps/steps.h"

namespace tessera::simulation {

using rules::Slot;

namespace {

std::vector<bool> findRestfulLists(const CellGrid& grid) {
    const RunSettings& settings = grid.context.settings;
    const QuantumSettings& quantum = settings.quantum;
    // Without look-ahead, no cell sleeps if wake-ups are logged, since the log has a line for each step; nor does a
    // cell that reads a series, whose rows wake it as a step does.
    const bool sleeps = quantum.keepAlive && !settings.checkRules && !grid.model.usesPolynomials &&
                        (quantum.lookAhead || !grid.feed.wakeUpsWanted());
    std::vector<bool> restful;
    std::ranges::transform(grid.model.ruleLists, std::back_inserter(restful), [&](const model::RuleList& list) {
        return sleeps && !list.dependsOnTime && !list.hasEffects && (quantum.lookAhead || list.series.empty());
    });
    return restful;
}

}  // namespace

Steps::Steps(CellGrid& grid)
    : grid_(grid),
      restful_(findRestfulLists(grid)),
      rule_(grid.context.settings.quantum, grid.environment.tolerance, restful_),
      timers_(grid.layout.slotCount()),
      together_(grid.layout.slotCount()) {
    const RunSettings& settings = grid.context.settings;
    const QuantumSettings& quantum = settings.quantum;
    if (!quantum.lookAhead) {
        if (quantum.keepAlive && rule_.watchesState()) {
            sleepers_.emplace(grid.layout.slotCount(), *quantum.keepAlive);
        }
        return;
    }
    horizons_.emplace(grid.layout.slotCount());
    if (settings.checkRules || std::ranges::any_of(grid.model.ruleLists, &model::RuleList::hasEffects)) {
        eventful_ = Bits(grid.layout.slotCount());
        grid.topology.cells().forEach([&](Slot cell) {
            if (settings.checkRules || grid.zones.listOf(cell).hasEffects) {
                eventful_.add(cell);
            }
        });
    }
}

Time Steps::nextTime() const {
    return std::min({timers_.nextTime(), togetherDue_, sleepers_ ? sleepers_->nextTime() : Time::infinity()});
}

Bits::Word Steps::events(std::size_t index, Bits::Word due) {
    return !horizons_ || due == 0
               ? due
               : horizons_->step(index, due) | (eventful_.words.empty() ? 0 : due & eventful_.words[index]);
}

void Steps::expire() {
    if (sleepers_ && sleepers_->nextTime() == now()) {
        const std::size_t skipped = sleepers_->pass();
        grid_.context.statistics.wakeUps += skipped;
        grid_.context.statistics.evaluations += skipped;
        sleepersPassed_ = true;
    }
    if (timers_.nextTime() == now()) {
        timers_.expire(due_);
        const auto quiet = std::ranges::partition(
            due_, [this](Slot cell) { return events(cell / Bits::wordSize, Bits::bitOf(cell)) != 0; });
        grid_.awake.wake({due_.begin(), quiet.begin()});
        due_.erase(due_.begin(), quiet.begin());
    }
    if (togetherDue_ == now()) {
        togetherDue_ = Time::infinity();
        togetherIsDue_ = true;
        if (horizons_) {
            together_.forEachWord(togetherSpan_, [this](std::size_t index, Bits::Word cells) {
                grid_.awake.wake(index, events(index, cells));
            });
        } else {
            grid_.awake.wake(together_, togetherSpan_);
        }
    }
}

void Steps::beginEvaluating() {
    WakeSet& awake = grid_.awake;
    std::size_t steps = 0;
    if (horizons_) {
        awake.forEachAwake([this](std::size_t index, Bits::Word cells) { horizons_->restart(index, cells); });
        steps = std::ranges::count_if(due_, [&](Slot cell) { return !awake.isAwake(cell); });
        awake.wake(due_);
        due_.clear();
    }
    if (std::exchange(togetherIsDue_, false)) {
        if (horizons_) {
            steps += together_.subtract(awake.sweep(), togetherSpan_).count(togetherSpan_);
            awake.wake(together_, togetherSpan_);
        }
        together_.clear(togetherSpan_);
    }
    grid_.context.statistics.evaluations -= steps;
    grid_.context.statistics.lookAheadEvaluations += steps;
}

void Steps::uncount(std::size_t sleepersInPhase) {
    // The steps of this round were counted before it was known that they would be taken.
    grid_.context.statistics.evaluations -= sleepersPassed_ ? sleepersInPhase : 0;
}

void Steps::cancel(rules::Cells cells, bool byInput) {
    for (const Slot cell : cells) {
        timers_.stop(cell);
        if (!togetherDue_.isInfinite() && together_.take(cell) && --togetherCount_ == 0) {
            togetherDue_ = Time::infinity();
        }
        if (sleepers_) {
            uncount(sleepers_->remove(cell, now()));
        }
        if (horizons_ && byInput) {
            horizons_->restart(cell / Bits::wordSize, Bits::bitOf(cell));
        }
        if (horizons_) {
            horizons_->planned.remove(cell);
        }
    }
}

void Steps::start(rules::Cells cells, Time due) {
    timers_.start(cells, due);
    for (std::size_t i = 0; horizons_ && i < cells.size(); ++i) {
        horizons_->planned.add(cells[i]);
    }
}

void Steps::sleep(rules::Cells cells) {
    // Under classic timing a cell can be evaluated at an instant before its space's turn.
    if (!maySleep()) {
        start(cells, now() + grid_.context.settings.quantum.keepAlive.value_or(Time::infinity()));
        return;
    }
    for (std::size_t i = 0; sleepers_ && i < cells.size(); ++i) {
        sleepers_->add(cells[i], now());
    }
}

void Steps::replace(Bits& evaluated, Bits& stepping, std::span<const Bits> senders, Time due) {
    const Bits::Span span = grid_.awake.span();
    if (timers_.runningCount() > 0) {
        evaluated.forEach(span, [this](Slot cell) { timers_.stop(cell); });
    }
    if (!togetherDue_.isInfinite()) {
        together_.subtract(evaluated, span);
        separate();
    }
    if (horizons_) {
        horizons_->planned.subtract(evaluated, span).unite(stepping, span);
    }
    if (sleepers_) {
        uncount(sleepers_->remove(evaluated, span, now()));
        Bits& resting = evaluated.subtract(stepping, span);
        std::ranges::for_each(senders, [&](const Bits& sent) { resting.subtract(sent, span); });
        if (maySleep()) {
            sleepers_->add(resting, span, now());
        } else {
            stepping.unite(resting, span);
        }
    }
    together_.words.swap(stepping.words);
    togetherSpan_ = together_.trimmed(span);
    togetherCount_ = together_.count(togetherSpan_);
    togetherDue_ = togetherCount_ > 0 ? due : Time::infinity();
    if (grid_.awake.areFew(togetherCount_)) {
        separate();
    }
}

/// Gives each cell of `together_` a timer of its own.
void Steps::separate() {
    if (const Time due = std::exchange(togetherDue_, Time::infinity()); !due.isInfinite()) {
        together_.forEach([&](Slot cell) { timers_.start(cell, due); });
        together_.clear(togetherSpan_);
    }
}

void Steps::copyTimersTo(CellTimers& timers) const {
    Bits running(grid_.layout.slotCount());
    timers_.addRunning(running);
    running.forEach([&](Slot cell) { timers.start(cell, timers_.dueOf(cell)); });
    if (!togetherDue_.isInfinite()) {
        together_.forEach([&](Slot cell) { timers.start(cell, togetherDue_); });
    }
    if (sleepers_) {
        sleepers_->forEach([&](Slot cell, Time due) { timers.start(cell, due); });
    }
}

/// Every cell is stored as having a timer, so a sleeper that is loaded takes one more step.
void Steps::transfer(StateArchive& archive) {
    const std::size_t slotCount = grid_.layout.slotCount();
    CellTimers stored(slotCount);
    copyTimersTo(stored);
    if (!horizons_) {
        (archive.loading() ? timers_ : stored).transfer(archive, grid_.topology);
        return;
    }
    // The earliest layout begins with the times at which the cells would wake, which follow from the rest.
    if (archive.version == StateArchive::earliestVersion) {
        CellTimers(slotCount).transfer(archive, grid_.topology);
    }
    std::vector<Time> times(slotCount, Time::infinity());
    grid_.topology.cells().forEach([&](Slot cell) { times[cell] = stored.dueOf(cell); });
    archive.array(times);
    horizons_->transfer(archive, slotCount, archive.version > StateArchive::earliestVersion);
    grid_.topology.cells().forEach([&](Slot cell) {
        if (archive.loading() && !times[cell].isInfinite()) {
            start({&cell, 1}, times[cell]);
        }
    });
}

}  // namespace tessera::simulation
