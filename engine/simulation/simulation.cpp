#include "engine/simulation/simulation.h"

#include <algorithm>
#include <cassert>

#include <fmt/format.h>

#include "engine/base/system/stop_check.h"
#include "engine/simulation/atomics/builtin_atomics.h"
#include "engine/simulation/core/fact.h"
#include "engine/simulation/grid/cell_space.h"
#include "engine/simulation/measures/measure_keeper.h"
#include "engine/simulation/ranks/split_space.h"

namespace tessera::simulation {

template <typename Action>
void Simulation::guarded(Action action) {
    try {
        // A rank that left its round would leave the others waiting for it.
        StopCheck::beginRound(context_.settings.peers == nullptr);
        action();
        next_ = findNextTime();
        return;
    } catch (RunError& failure) {
        error_ = std::move(failure.diagnostic);
    } catch (const std::bad_alloc&) {
        error_ =
            context_.diagnostic(language::Severity::Error, model_->components.front().span, "the run is out of memory");
    } catch (...) {
        brokenOff_ = true;
        throw;
    }
    next_ = Time::infinity();
}

Simulation::Simulation(std::shared_ptr<const model::Model> model, const RunSettings& settings,
                       std::vector<Observer*> observers)
    : model_(std::move(model)), context_(*model_, settings, std::move(observers)) {
    guarded([this] {
        if (const std::string reason = whyUnfit(context_.settings, *model_); !reason.empty()) {
            throw RunError{
                model_->text->diagnostic(language::Severity::Error, model_->components.front().span, reason)};
        }
        for (const Intervention& intervention : context_.settings.interventions) {
            interventions_.add(intervention);
        }
        for (model::ComponentId id = 0; id < model_->components.size(); ++id) {
            memberOf_.push_back(members_.size());
            if (model_->components[id].kind == model::Component::Kind::Atomic) {
                members_.push_back({id, makeAtomicProcessor(id, context_), {}, false});
            } else if (model_->components[id].kind == model::Component::Kind::CellSpace) {
                auto space = CellSpace::make(id, context_);
                spaces_.push_back(space.get());
                if (const model::CellSpaceModel& cells = space->grid().model;
                    cells.steps || std::ranges::any_of(cells.ruleLists, [](const model::RuleList& list) {
                        return !list.measures.empty();
                    })) {
                    listeners_.push_back(members_.size());
                }
                if (context_.sliceOf(space->grid().model).count > 1) {
                    members_.push_back({id, std::make_unique<SplitSpace>(std::move(space), context_), {}, false});
                } else {
                    members_.push_back({id, std::move(space), {}, false});
                }
            }
        }
        if (!model_->measures.quantities.empty()) {
            measures_ = std::make_unique<MeasureKeeper>(context_, spaces_);
        }
        std::vector<std::size_t> turnOf(members_.size());
        for (std::size_t turn = 0; turn < model_->turns.size(); ++turn) {
            turnOf[memberOf_[model_->turns[turn]]] = turn;
        }
        std::ranges::for_each(turnOf, [this](std::size_t turn) { agenda_.add(turn); });
        involveAll();
    });
}

Simulation::~Simulation() = default;
Simulation::Simulation(Simulation&& other) noexcept = default;

void Simulation::step() {
    stride(next_);
}

void Simulation::stride(Time stop) {
    assert(!next_.isInfinite());
    if (brokenOff_) {
        throw Stopped();
    }
    guarded([this, stop] {
        if (stop == next_ || !runAlone(stop)) {
            round();
        }
        if (measures_ && measures_->followsAny() && findNextTime() > now()) {
            endInstant();
        }
    });
}

bool Simulation::runAlone(Time stop) {
    if (!betweenInstants() || agenda_.nextTime() != next_ || context_.settings.peers != nullptr ||
        (measures_ && !measures_->followsOnlyConstants())) {
        return false;
    }
    const std::size_t first = agenda_.first();
    const Time other =
        std::min({agenda_.secondTime(), interventions_.nextTime(),
                  nextEvent_ < model_->events.size() ? model_->events[nextEvent_].time : Time::infinity()});
    if (other <= next_) {
        return false;
    }
    const std::uint64_t rounds = context_.statistics.rounds;
    Member& member = members_[first];
    member.processor->runAlone(std::min(stop, other.isInfinite() ? other : other - Time::fromTicks(1)));
    if (context_.statistics.rounds == rounds) {
        return false;
    }
    round_ = 0;
    involve(first);
    member.active = now();
    member.outputs = 1;
    member.inputs = 0;
    return true;
}

void Simulation::endInstant() {
    const std::vector<bool>& changed = measures_->settle();
    for (const auto& [port, quantity] : model_->measures.outputs) {
        if (changed[quantity]) {
            route({port, context_.measures[quantity]}, true);
        }
    }
    for (std::size_t i = 0; i < listeners_.size() && stopCondition() == nullptr; ++i) {
        involve(listeners_[i]).processor->measured(changed);
    }
}

void Simulation::runUntil(Time stop) {
    while (hasRoundBy(stop)) {
        stride(stop);
    }
}

// One round of Parallel DEVS:
//  1. Time moves to the earliest pending output or event. If that is now, the round number goes up instead.
//  2. External events of this time enter through the ports of `top`, and the user's interventions apply.
//  3. Every processor that is due emits. Cells commit their values, and linked ports carry them to inboxes.
//  4. Every processor that emitted or has input makes one transition. Cells read committed values only, so the order
//     in which they evaluate does not matter.
//  5. What rules have sent is routed. It reaches an output of `top` now, and other models in the next round.
//  6. If no further round is due at this time, the measures are brought up to date. That may stop the run, or wake the
//     cells that read them for a further round. Rules first see the measures of the initial values, from before step 4.
//
// Under classic timing a round has only one of these: the start, an external event, the interventions, or the first in
// turn of the processors that are due. The others may then get its outputs as input while they are still due.
void Simulation::round() {
    const bool sameInstant = context_.statistics.rounds > 0 && next_ == now();
    round_ = sameInstant ? round_ + 1 : 0;
    context_.now = {next_, round_};
    ++context_.statistics.rounds;
    checkProgress();
    const Statistics before = context_.statistics;
    eventful_ = false;

    if (model_->turns.empty()) {
        while (nextEvent_ < model_->events.size() && model_->events[nextEvent_].time == now()) {
            takeEvent();
        }
        agenda_.forEachAt(now(), [this](std::size_t member) { involve(member).due = true; });
        takeInterventions();
    } else {
        chooseTurn();
    }
    // Members act in the order of the model. Those that an output reaches are added at the end of the list.
    std::ranges::sort(involved_);
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows meanwhile.
    for (std::size_t i = 0, count = involved_.size(); i < count; ++i) {
        if (Member& member = members_[involved_[i]]; member.due) {
            const bool atomic = model_->components[member.component].kind == model::Component::Kind::Atomic;
            eventful_ = eventful_ || atomic;
            enter(member);
            member.processor->output(outbox_);
            routeOutbox(atomic);
        }
    }
    if (measures_ && context_.statistics.rounds == 1) {
        measures_->begin();
    }
    std::ranges::sort(involved_);
    for (const std::size_t member : involved_) {
        deliver(members_[member]);
    }

    routeOutbox(true);
    // The steps of cells that look ahead are no events, so a round of nothing else does not count.
    if (const Statistics& after = context_.statistics; after.lookAheadEvaluations > before.lookAheadEvaluations &&
                                                       !eventful_ && after.wakeUps == before.wakeUps &&
                                                       after.evaluations == before.evaluations) {
        --context_.statistics.rounds;
    }
    if (context_.tuples.size() > tuplesToCollectAt_) {
        collectTuples();
    }
}

void Simulation::takeEvent() {
    const model::ExternalEvent& event = model_->events[nextEvent_++];
    route({event.port, event.value}, true);
}

void Simulation::chooseTurn() {
    for (std::size_t member = 0; context_.statistics.rounds == 1 && member < members_.size(); ++member) {
        if (members_[member].processor->needsStart()) {
            involve(member).due = true;
        }
    }
    // What rules have sent is still part of the last turn.
    if (!involved_.empty()) {
        return;
    }
    if (nextEvent_ < model_->events.size() && model_->events[nextEvent_].time == now()) {
        takeEvent();
    } else if (interventions_.nextTime() == now()) {
        takeInterventions();
    } else if (agenda_.nextTime() == now()) {
        involve(agenda_.first()).due = true;
    }
}

/// Under classic timing a processor counts its own rounds, so that its random draws and its first step of an instant do
/// not depend on the turns of others.
void Simulation::enter(Member& member) {
    constexpr std::uint32_t roundsBetweenInputs = 1U << 16;
    if (model_->turns.empty()) {
        return;
    }
    if (std::exchange(member.active, now()) != now()) {
        member.outputs = member.inputs = 0;
    }
    context_.now.round = member.due ? member.outputs : member.outputs + roundsBetweenInputs * member.inputs++;
}

void Simulation::deliver(Member& member) {
    std::span<Message> inbox = member.inbox;
    if (model_->turns.empty()) {
        const auto portName = [this](const Message& message) -> const std::string& {
            return model_->ports[message.port].name;
        };
        if (!std::ranges::is_sorted(inbox, {}, portName)) {
            std::ranges::stable_sort(inbox, {}, portName);
        }
        member.processor->transition(inbox, outbox_);
        member.inbox.clear();
        return;
    }
    if (member.due) {
        enter(member);
        member.processor->transition({}, outbox_);
        ++member.outputs;
    }
    // A classic cell acts on each of its inputs, so a transition ends where a cell comes up again.
    for (member.due = false; !inbox.empty();) {
        std::set<std::optional<CellIndex>> cells;
        const auto again = std::ranges::find_if(
            inbox, [&](const Message& message) { return !cells.insert(model_->ports[message.port].cell).second; });
        enter(member);
        member.processor->transition({inbox.begin(), again}, outbox_);
        inbox = {again, inbox.end()};
    }
    member.inbox.clear();
}

void Simulation::intervene(const Intervention& intervention) {
    if (!error_ && stopCondition() == nullptr && intervention.time > now()) {
        interventions_.add(intervention);
        next_ =
            next_.isInfinite() && interventions_.onlyEndSteps() ? next_ : std::min(next_, interventions_.nextTime());
    }
}

void Simulation::takeInterventions() {
    while (interventions_.nextTime() == now()) {
        const Intervention intervention = interventions_.takeNext();
        if (intervention.endsSteps()) {
            for (CellSpace* space : spaces_) {
                if (space->stepsTogether()) {
                    space->endStep();
                    involve(memberOf_[space->grid().environment.component]).due = true;
                }
            }
            continue;
        }
        const auto [component, port] = targetOf(intervention, *model_);
        if (component) {
            const std::size_t space = model_->components[*component].index;
            for (const Box& box : model_->spaces[space].lattice.find(intervention.place())) {
                spaces_[space]->force(box, port, intervention.value);
            }
            involve(memberOf_[*component]).due = true;
        } else {
            route({port, intervention.value}, true);
        }
    }
}

void Simulation::routeOutbox(bool reportSource) {
    for (const Message& message : outbox_) {
        route(message, reportSource);
    }
    outbox_.clear();
}

void Simulation::route(const Message& message, bool report) {
    eventful_ = true;
    const model::Port& port = model_->ports[message.port];
    for (std::size_t i = 0; report && i < context_.observers.size(); ++i) {
        context_.observers[i]->message(now(), message.port, message.value, context_.tuples);
    }
    if (port.direction == model::Direction::Out && !port.cell) {
        const Fact source = Fact().with(model_->components[port.owner].name).with(port.name);
        messageDigest_ += source.with(now()).withValue(message.value, context_.tuples).bits();
        if (measures_) {
            measures_->passed(message.port, message.value);
        }
    }
    if (port.direction == model::Direction::In &&
        (port.cell || model_->components[port.owner].kind == model::Component::Kind::Atomic)) {
        involve(memberOf_[port.owner]).inbox.push_back(message);
    }
    for (const model::PortId target : port.targets) {
        route({target, message.value}, true);
    }
}

Simulation::Member& Simulation::involve(std::size_t member) {
    if (!std::exchange(members_[member].involved, true)) {
        involved_.push_back(member);
    }
    return members_[member];
}

void Simulation::involveAll() {
    for (std::size_t member = 0; member < members_.size(); ++member) {
        involve(member);
    }
}

/// Updates the agenda and returns the time of the next round. Afterwards only the members whose input waits for that
/// round are still involved.
Time Simulation::findNextTime() {
    lastBusy_ = involved_.empty() ? lastBusy_ : involved_.front();
    std::erase_if(involved_, [this](std::size_t index) {
        Member& member = members_[index];
        agenda_.schedule(index, member.processor->nextTime());
        member.due = false;
        member.involved = !member.inbox.empty();
        return !member.involved;
    });
    const Time event = nextEvent_ < model_->events.size() ? model_->events[nextEvent_].time : Time::infinity();
    const Time next = std::min(
        {event, involved_.empty() ? agenda_.nextTime() : now(), measures_ ? measures_->nextTime() : Time::infinity()});
    return stopCondition() != nullptr || (next.isInfinite() && interventions_.onlyEndSteps())
               ? Time::infinity()
               : std::min(next, interventions_.nextTime());
}

const model::Quantity* Simulation::stopCondition() const {
    return measures_ ? measures_->stop() : nullptr;
}

/// Whether a loop ends cannot be decided, so an instant gets an amount of work that is far beyond real use but takes
/// only seconds. It is counted and not timed, so that a run ends the same way on every machine.
void Simulation::checkProgress() {
    const std::uint32_t rounds = round_;
    if (rounds == 0) {
        context_.evaluationsBeforeInstant = context_.statistics.evaluations;
        return;
    }
    // The work, in evaluations, that one instant may take before time counts as standing still.
    constexpr std::uint64_t baseAllowance = 20'000'000;
    constexpr std::uint64_t allowancePerCell = 100;
    constexpr std::uint64_t workOfRound = 10;
    const std::uint64_t work =
        context_.statistics.evaluations - context_.evaluationsBeforeInstant + workOfRound * std::uint64_t{rounds};
    const std::optional<std::uint32_t>& most = context_.settings.mostRounds;
    if (most ? rounds < *most : work < baseAllowance + allowancePerCell * cellCount_) {
        return;
    }
    const std::string stalled = fmt::format("time is not advancing: {} rounds have passed with no delay", rounds);
    const std::string_view advice = "if the loop does end, allow more rounds with --max-rounds";
    for (const CellSpace* space : spaces_) {
        if (const auto suspect = space->zeroDelaySuspect()) {
            context_.fail(suspect->span,
                          fmt::format("{}, and this rule still fires {}; {}", stalled, suspect->message, advice));
        }
    }
    const model::Component& component =
        model_->components[members_.empty() ? model::Model::top : members_[lastBusy_].component];
    context_.fail(component.span, fmt::format("{}, and {} is still busy; {}", stalled, component.name, advice));
}

/// Frees the tuples that nothing holds. Returns false if something holds a tuple that does not exist.
bool Simulation::collectTuples() {
    TuplePool& tuples = context_.tuples;
    for (std::size_t i = nextEvent_; i < model_->events.size(); ++i) {
        tuples.mark({&model_->events[i].value, 1});
    }
    for (const Member& member : members_) {
        member.processor->markTuples(tuples);
        for (const Message& message : member.inbox) {
            tuples.mark({&message.value, 1});
        }
    }
    const bool sound = tuples.sweep();
    constexpr std::size_t fewestNewTuples = 1024;
    // A collection reads every cell, so the next one waits until about as many tuples have been made.
    tuplesToCollectAt_ = 2 * tuples.size() + cellCount_ + members_.size() + model_->events.size() + fewestNewTuples;
    return sound;
}

void Simulation::transfer(StateArchive& archive, int version) {
    archive.version = version;
    archive.value(context_.now.time);
    archive.value(context_.statistics);
    archive.value(nextEvent_);
    archive.require(nextEvent_ <= model_->events.size() && !error_);
    // Refreshing may add tuples.
    std::ranges::for_each(spaces_, &CellSpace::refresh);
    context_.tuples.transfer(archive);
    for (const Member& member : members_) {
        member.processor->transfer(archive);
    }
    if (version > StateArchive::earliestVersion) {
        archive.value(messageDigest_);
    }
    if (measures_) {
        measures_->transfer(archive);
    }
    if (archive.loading()) {
        while (!interventions_.nextTime().isInfinite() && interventions_.nextTime() <= now()) {
            interventions_.takeNext();
        }
        involveAll();
        next_ = findNextTime();
        archive.require(collectTuples() && next_ > now());
    }
}

}  // namespace tessera::simulation
