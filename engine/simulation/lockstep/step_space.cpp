#include "engine/simulation/lockstep/step_space.h"

#include "engine/simulation/lockstep/step_times.h"

namespace tessera::simulation {

using rules::Slot;

StepSpace::StepSpace(model::ComponentId component, RunContext& context)
    : CellSpace(component, context),
      steps_(grid_.model.steps.value()),
      hasConstantLength_(hasConstantStep(grid_)),
      planes_(grid_),
      pass_(grid_, planes_),
      active_(grid_.layout.slotCount()),
      restless_(grid_.layout.slotCount()) {
    if (steps_.wish) {
        moves_.emplace(grid_, planes_);
    }
}

bool StepSpace::isEndingStep() const {
    return isPlanned_ && start_ < now() &&
           (end_ == now() || isLimited_ || (steps_.usesLength && (isForcing() || hasInputs_)));
}

Time StepSpace::nextDue() const {
    return isLimited_ || isForcing() || hasInputs_ ? now() : end_;
}

void StepSpace::emitDue() {
    isEndingStep() ? takePass() : takeInputs();
}

void StepSpace::takePass() {
    rules::Environment& environment = grid_.environment;
    const bool isLimiting = !steps_.limits.empty() && !isLimited_;
    environment.now = {start_, 0};
    environment.stepSeconds = (now() - start_).seconds();
    environment.limitingPass = isLimiting ? 1 : 0;
    std::optional<rules::RuleFault> fault;
    try {
        pass_.run(active_, span_, restless_);
    } catch (const rules::RuleFault& found) {
        fault = found;  // Thrown later, since other ranks wait for this one's moves.
    }
    if (moves_ && !isLimiting) {
        span_ = moves_->settle(active_, span_, restless_);
    }
    if (fault) {
        throw rules::RuleFault(*fault);
    }
    environment.now = context_.now;
    planes_.emit(span_, restless_);
    isLimited_ = isLimiting;
    if (!isLimiting) {
        finishStep(!isCut_ && now() == end_);
    }
}

bool StepSpace::takeBatch(Time horizon) {
    if (!isPlanned_ || !hasConstantLength_ || isCut_ || hasInputs_ || moves_ || !steps_.limits.empty()) {
        return false;
    }
    // The step that ends on a row of a series counts as cut short.
    const Time row = nextRowAfter(start_, grid_.model);
    const RoundBatch::Outcome outcome =
        pass_.runBatch(active_, span_, restless_, start_, end_ - start_,
                       row.isInfinite() ? horizon : std::min(horizon, row - Time::fromTicks(1)));
    if (outcome.rounds == 0) {
        return false;
    }
    span_ = outcome.span;
    planes_.emit(span_, restless_);
    finishStep(true);
    context_.statistics.wakeUps += grid_.awake.wokenByTimer();
    evaluateAwake();
    return true;
}

void StepSpace::finishStep(bool isWhole) {
    if (grid_.evaluated) {
        grid_.evaluated->add(restless_, span_);
    }
    // A short step may change too little to show, so after one no cell goes to sleep.
    if (isWhole) {
        active_.clear(span_);
    }
    active_.unite(restless_, span_);
    restless_.clear(span_);
    grid_.awake.wake(grid_.mail.emptyInboxes());
    start_ = now();
    end_ = Time::infinity();
    isPlanned_ = false;
}

void StepSpace::receive(std::span<const Message> messages) {
    for (const Message& message : messages) {
        inputs_.push_back({message.port, context_.tuples.first(message.value)});
    }
}

void StepSpace::takeInputs() {
    hasInputs_ = false;
    std::map<Slot, double> values;
    for (const CellLinks::Input& input : grid_.links.receive(std::exchange(inputs_, {}))) {
        values[input.cell] = input.value;
    }
    for (const auto& [cell, value] : values) {
        const PortOutputs output{0, {&cell, 1}, {&value, 1}};
        if (steps_.readsInputs) {
            grid_.awake.wake(output.cells);
        } else {
            planes_.supersede(output);
            grid_.commit(output);
        }
    }
}

void StepSpace::evaluateAwake() {
    const Bits::Span woken = grid_.awake.drainInto(active_);
    span_ = span_.with(woken);
    if (grid_.evaluated) {
        grid_.evaluated->add(active_, woken);
    }
    hasInputs_ = grid_.onAnyRank(!inputs_.empty());
}

void StepSpace::measured(const std::vector<bool>& changed) {
    if (const std::optional<Bits> readers = readersOf(changed)) {
        span_ = (active_ |= *readers).whole();
    }
    if (!isPlanned_) {
        span_ = active_.trimmed(span_);
        if (grid_.onAnyRank(span_.first < span_.end)) {
            planStep();
        }
    }
}

/// Steps of a constant length end on its multiples, also after one was cut short or the cells have slept.
void StepSpace::planStep() {
    const Time length = stepLengthOf(grid_);
    start_ = now();
    const Time past =
        hasConstantLength_ && !length.isInfinite() ? Time::fromTicks(start_.ticks() % length.ticks()) : Time();
    end_ = start_ - past + length;
    isCut_ = past > Time() || nextRowAfter(start_, grid_.model) <= end_;
    end_ = std::min(end_, nextRowAfter(start_, grid_.model));
    isPlanned_ = true;
}

void StepSpace::transfer(StateArchive& archive) {
    grid_.transfer(archive);
    planes_.transfer(archive);
    archive.array(active_.words);
    span_ = (active_ &= grid_.topology.cells()).trimmed(active_.whole());
    archive.value(start_);
    archive.value(end_);
    archive.flag(isCut_);
    archive.flag(isPlanned_);
    archive.require(start_ <= now() && (isPlanned_ || end_.isInfinite()));
}

}  // namespace tessera::simulation
