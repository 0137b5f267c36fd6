#include "engine/simulation/increments/increment_space.h"

#include "engine/simulation/lockstep/step_times.h"

namespace tessera::simulation {

using rules::Slot;

IncrementSpace::IncrementSpace(model::ComponentId component, RunContext& context, CommonStep step,
                               const MakeMethod& makeMethod)
    : CellSpace(component, context),
      cells_(grid_, std::move(step)),
      shared_(cells_.map.step, grid_.environment, !grid_.model.steps || hasConstantStep(grid_)),
      method_(makeMethod(cells_, shared_)),
      exact_(cells_),
      woken_(grid_.layout) {
    exact_.follow(*method_);
    grid_.exactValues = &exact_;
    cells_.clock.length = cells_.map.step.delay.value_or(Time::infinity());
    for (std::uint32_t port = 0; port < grid_.model.ports.size(); ++port) {
        for (const Slot cell : grid_.links.carriedOn(port)) {
            links_.push_back({grid_.planes.emitted[port][cell], cell, port});
        }
    }
}

Time IncrementSpace::nextDue() const {
    return isForcing() || hasInputs_ || !measured_.empty()
               ? now()
               : std::min({method_->nextTime(), delayedAt_, nextRowAfter(haltedAt_, grid_.model)});
}

void IncrementSpace::emitDue() {
    const bool wasHalted = haltedAt_ == now();
    advance();
    if (wasHalted && std::exchange(hasInputs_, false)) {
        takeInputs();
    }
    if (wasHalted) {
        emitDelayed();
    }
    if (!measured_.empty()) {
        wakeReaders(std::exchange(measured_, {}));
    }
    grid_.environment.now = context_.now;
    cells_.map.throwFault();
}

void IncrementSpace::advance() {
    StepClock& clock = cells_.clock;
    const bool comesFromOutside =
        isForcing() || hasInputs_ || delayedAt_ == now() || nextRowAfter(haltedAt_, grid_.model) == now();
    const bool halts = comesFromOutside || !measured_.empty();
    const bool cutsStep = comesFromOutside && grid_.model.steps && grid_.model.steps->usesLength;
    method_->advance(cutsStep ? now() : clock.lastBy(now()), halts);
    if (comesFromOutside) {
        haltedAt_ = clock.seen = now();
    }
    exact_.outdate();
    sendLinked();
}

void IncrementSpace::wakeReaders(const std::vector<bool>& changed) {
    if (const auto readers = readersOf(changed)) {
        grid_.awake.wake(*readers);
    }
    // When the step's length changes, the rates are still those for the old length, so moving cells have to wake.
    if (grid_.model.steps && changed[grid_.model.steps->length]) {
        woken_.become(cells_.disturbed);
        method_->addChanging(woken_);
        grid_.awake.wake(woken_.bits, woken_.span);
    }
}

void IncrementSpace::sendLinked() {
    for (Link& link : links_) {
        if (const double value = exact_.value(link.port, link.cell, now());
            !isSameValue(std::exchange(link.sent, value), value)) {
            grid_.links.emitted({link.port, {&link.cell, 1}, {&value, 1}});
        }
    }
}

void IncrementSpace::supersede(const PortOutputs& outputs) {
    const std::vector<std::uint32_t>& targets = cells_.map.step.targets;
    if (const auto target = std::ranges::find(targets, outputs.port); target != targets.end()) {
        const auto place = static_cast<std::size_t>(target - targets.begin());
        std::ranges::for_each(outputs.cells,
                              [&](Slot cell) { cells_.lags[place][cell] = -method_->gainOf(place, cell, now()); });
    }
    for (Link& link : links_) {
        const auto found = std::ranges::lower_bound(outputs.cells, link.cell);
        if (link.port == outputs.port && found != outputs.cells.end() && *found == link.cell) {
            link.sent = outputs.values[static_cast<std::size_t>(found - outputs.cells.begin())];
        }
    }
}

void IncrementSpace::receive(std::span<const Message> messages) {
    inputs_.insert(inputs_.end(), messages.begin(), messages.end());
}

void IncrementSpace::takeInputs() {
    const auto& steps = grid_.model.steps;
    grid_.environment.now = context_.now;
    for (const CellLinks::Input& input : grid_.links.receive(std::exchange(inputs_, {}))) {
        if (const auto list = context_.model.ports[input.port].transition; list && !steps) {
            grid_.announce({&input.cell, 1}, &grid_.model.ruleLists[*list]);
            grid_.runner.run(grid_.model.ruleLists[*list], {&input.cell, 1}, *this);
            ++context_.statistics.evaluations;
        } else if (!steps || !steps->readsInputs) {
            delayed_.push_back({now() + (steps ? Time() : grid_.model.defaultDelay), input.value, input.cell, 0});
        }
        grid_.awake.wake(rules::Cells(&input.cell, 1));
    }
    std::ranges::stable_sort(delayed_, {}, &Delayed::due);
}

void IncrementSpace::fired(const rules::Firing& firing) {
    const double delay =
        grid_.model.arithmetic == model::Arithmetic::Cdpp ? std::trunc(firing.delays[0]) : firing.delays[0];
    if (!(delay >= 0)) {
        throw rules::RuleFault{firing.rule.delay.span(), "the delay must be 0 or more", firing.cells[0]};
    }
    for (std::size_t output = 0; output < firing.rule.outputs.size(); ++output) {
        if (const auto port = firing.rule.outputs[output].target) {
            delayed_.push_back(
                {now() + Time::fromMilliseconds(delay), firing.values(output)[0], firing.cells[0], *port});
        }
    }
}

void IncrementSpace::emitDelayed() {
    const auto later = std::ranges::upper_bound(delayed_, now(), {}, &Delayed::due);
    for (const Delayed& each : std::span(delayed_.begin(), later)) {
        const PortOutputs output{each.port, {&each.cell, 1}, {&each.value, 1}};
        supersede(output);
        grid_.commit(output);
    }
    delayed_.erase(delayed_.begin(), later);
}

void IncrementSpace::evaluateAwake() {
    woken_.clear();
    woken_.span = woken_.bits.trimmed(grid_.awake.drainInto(woken_.bits));
    /// What each rank has to tell the others.
    struct Awaited {
        Time delayedAt;
        bool hasInputs;
        bool hasWoken;
    };
    const Awaited awaited = grid_.overRanks(
        Awaited{delayed_.empty() ? Time::infinity() : delayed_.front().due, !inputs_.empty(), !woken_.empty()},
        [](const Awaited& a, const Awaited& b) {
            return Awaited{std::min(a.delayedAt, b.delayedAt), a.hasInputs || b.hasInputs, a.hasWoken || b.hasWoken};
        });
    delayedAt_ = awaited.delayedAt;
    hasInputs_ = awaited.hasInputs;
    StepClock& clock = cells_.clock;
    if (awaited.hasWoken) {
        if (const Time length = grid_.model.steps ? stepLengthOf(grid_) : clock.length; length != clock.length) {
            clock.phase = hasConstantStep(grid_) ? Time() : clock.reached;
            clock.length = length;
        }
        if (context_.statistics.rounds == 1) {
            shared_.takeMeasures();
        }
        cells_.noteChanges(woken_);
        method_->disturb(woken_);
        exact_.outdate();
    }
}

void IncrementSpace::measured(const std::vector<bool>& changed) {
    const auto& steps = grid_.model.steps;
    if (shared_.takeMeasures() || (steps && changed[steps->length] && !method_->nextTime().isInfinite())) {
        measured_ = changed;
    }
}

Holdings IncrementSpace::holdings(Slot cell) const {
    Holdings holdings;
    for (std::size_t place = 0; place < cells_.map.size() && cells_.map.isPort(place); ++place) {
        holdings.state.emplace_back(grid_.model.targetName(cells_.map.step.targets[place]) + " as neighbours see it",
                                    cells_.map.present(place)[cell]);
    }
    return holdings;
}

void IncrementSpace::transfer(StateArchive& archive) {
    grid_.transfer(archive);
    cells_.transfer(archive);
    method_->transfer(archive);
    archive.value(haltedAt_);
    archive.value(delayedAt_);
    for (Link& link : links_) {
        archive.value(link.sent);
    }
    archive.list(delayed_);
    archive.require(std::ranges::all_of(delayed_, [this](const Delayed& each) {
        return each.port < grid_.model.ports.size() && grid_.topology.areCells({&each.cell, 1}) && each.due > now();
    }));
    shared_.transfer(archive);
    exact_.outdate();
}

}  // namespace tessera::simulation
