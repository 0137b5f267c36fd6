#include "engine/simulation/grid/cell_space.h"

namespace tessera::simulation {

CellSpace::CellSpace(model::ComponentId component, RunContext& context)
    : grid_(component, context),
      context_(context),
      isSelfContained_(grid_.model.inboxes.empty() &&
                       std::ranges::none_of(grid_.model.ruleLists, &model::RuleList::hasEffects)) {
    for (std::size_t port = 0; port < grid_.model.ports.size(); ++port) {
        isSelfContained_ = isSelfContained_ && !grid_.links.carries(port);
    }
    // Resting cells are not skipped if cells step by a timer, which counts from a cell's last evaluation, or if
    // wake-ups are logged, since the log has a line for each.
    if (RestingCells::canOccurIn(grid_.model) && !context.tuplesPossible && !context.settings.quantum.steps() &&
        !context.settings.increments.isOn() && !grid_.feed.wakeUpsWanted()) {
        resting_.emplace(grid_.environment, grid_.topology, grid_.zones);
    }
    const std::vector<model::RuleList>& lists = grid_.model.ruleLists;
    if (std::ranges::all_of(lists, [](const model::RuleList& list) { return list.measures.empty(); })) {
        return;
    }
    for (const model::RuleList& list : lists) {
        readers_.push_back(list.measures.empty() ? Bits() : Bits(grid_.layout.slotCount()));
    }
    grid_.topology.cells().forEach([&](rules::Slot cell) {
        if (const model::RuleList& list = grid_.zones.listOf(cell); !list.measures.empty()) {
            readers_[&list - lists.data()].add(cell);
        }
    });
    if (!grid_.model.steps) {
        justEvaluated_.emplace();
    }
}

void CellSpace::noteChanges(bool evaluated) {
    // With more changes than this, a total is quicker counted afresh.
    const std::size_t most = grid_.layout.slotCount() / 16 + 16;
    if (!grid_.emitters) {
        grid_.awake.noted = &grid_.emitters.emplace(most);
    }
    if (evaluated && !grid_.evaluated) {
        grid_.evaluated.emplace(most);
    }
}

void CellSpace::takeChanges(const std::function<void(const NotedCells&, const NotedCells*)>& take) {
    if (grid_.emitters) {
        take(*grid_.emitters, grid_.evaluated ? &*grid_.evaluated : nullptr);
        grid_.emitters->clear();
    }
    if (grid_.evaluated) {
        grid_.evaluated->clear();
    }
}

std::optional<Bits> CellSpace::readersOf(const std::vector<bool>& changed) const {
    std::optional<Bits> cells;
    for (std::size_t list = 0; list < readers_.size(); ++list) {
        if (std::ranges::any_of(grid_.model.ruleLists[list].measures,
                                [&](std::size_t quantity) { return changed[quantity]; })) {
            cells ? * cells |= readers_[list] : cells.emplace(readers_[list]);
        }
    }
    return cells;
}

/// A reader that has just scheduled an output is left alone. It has seen the measure of the instant before, as all the
/// cells of a model that moves in lockstep do, and a second evaluation would step its variables twice.
void CellSpace::measured(const std::vector<bool>& changed) {
    if (!justEvaluated_) {
        return;
    }
    if (std::optional<Bits> readers = readersOf(changed)) {
        for (const rules::Slot cell : justEvaluated_->cells()) {
            if (isBusy(cell)) {
                readers->remove(cell);
            }
        }
        woken_ = std::move(*readers);
        measuredAt_ = woken_.count() > 0 ? now() : Time::infinity();
    }
    justEvaluated_->clear();
}

void CellSpace::wakeUnlessResting(Bits cells) {
    if (!resting_) {
        grid_.awake.wake(cells);
        return;
    }
    refresh();
    // A rule that does nothing still cancels what a cell has pending, and the debugger shows why it does nothing.
    resting_->removeFrom(cells, !grid_.started, [this](rules::Slot cell) { return isBusy(cell); });
    if (grid_.watch && !grid_.started) {
        cells.add(grid_.watch->cell);
    }
    if (!grid_.awake.areFew(cells.count())) {
        grid_.awake.wake(cells);
        return;
    }
    cells.forEach([this](rules::Slot cell) { grid_.awake.wake({&cell, 1}); });
}

void CellSpace::wakeByClocks() {
    if (grid_.series.nextTime() == now()) {
        wakeUnlessResting(grid_.series.expire());
    }
    if (grid_.mail.nextTime() == now() && !isEndingStep()) {
        grid_.awake.wake(grid_.mail.deliver());
    }
    if (std::exchange(measuredAt_, Time::infinity()) == now()) {
        grid_.awake.wake(woken_);
    }
}

void CellSpace::force(const Box& cells, std::size_t port, double value) {
    forcing_ = true;
    grid_.layout.forEachRow(cells, [&](const Coordinates&, rules::Slot first, std::size_t length) {
        for (rules::Slot i = 0; i < length; ++i) {
            forced_[port][first + i] = grid_.model.adopted(value);
        }
    });
}

void CellSpace::emitForced() {
    forcing_ = false;
    for (const auto& [port, byCell] : std::exchange(forced_, {})) {
        std::vector<rules::Slot> cells;
        std::vector<double> values;
        for (const auto& [cell, value] : byCell) {
            cells.push_back(cell);
            values.push_back(value);
        }
        supersede({port, cells, values});
        grid_.commit({port, cells, values});
    }
}

void CellSpace::emitOwn(bool due) {
    if (!grid_.started) {
        resting_ ? wakeUnlessResting(grid_.awake.wokenAtStart()) : grid_.awake.wakeAll();
        grid_.start();
    } else if (nextWaking() == now()) {
        if (nextDue() == now()) {
            emitDue();
        }
        wakeByClocks();
    } else if (due) {
        emitDue();
    }
    context_.statistics.wakeUps += grid_.awake.wokenByTimer();
}

void CellSpace::evaluate(std::span<const Message> inputs) {
    if (grid_.watch) {
        grid_.watch->emitters.clear();
        for (std::size_t neighbour = 0; neighbour < grid_.layout.neighbours(grid_.watch->cell); ++neighbour) {
            if (const auto cell = grid_.neighbourCell(grid_.watch->cell, neighbour);
                cell && grid_.awake.hasEmitted(*cell)) {
                grid_.watch->emitters.push_back(neighbour);
            }
        }
    }
    if (!inputs.empty()) {
        receive(inputs);
    }
    if (grid_.feed.wakeUpsWanted()) {
        grid_.awake.forEachAwake([this](std::size_t index, Bits::Word cells) { grid_.feed.woke(index, cells); });
    }
    if (stepsTogether()) {
        evaluateAwake();
        return;
    }
    if (auto& work = grid_.work) {
        grid_.awake.forEachAwake([&](std::size_t index, Bits::Word cells) { work->add(index, cells, now()); });
    }
    if (tracksResting()) {
        grid_.awake.forEachAwake([this](std::size_t index, Bits::Word cells) { resting_->stir(index, cells); });
        for (const rules::Slot cell : grid_.awake.excluded()) {
            resting_->stir(cell / Bits::wordSize, Bits::bitOf(cell));
        }
    }
    for (std::optional<NotedCells>* noted : {&grid_.evaluated, &justEvaluated_}) {
        if (*noted && !(*noted)->hasOverflowed()) {
            grid_.awake.forEachAwake([&](std::size_t index, Bits::Word cells) { (*noted)->add(index, cells); });
            (*noted)->add(grid_.awake.excluded());
        }
    }
    evaluateAwake();
    if (!grid_.model.inboxes.empty()) {
        grid_.mail.emptyInboxes();
    }
}

void CellSpace::takeAttributes() {
    grid_.takeNextAttributes();
    if (auto readers = grid_.series.readersAt(now())) {
        wakeUnlessResting(std::move(*readers));
    }
}

void CellSpace::output(std::vector<Message>& outbox) {
    guarded([this] {
        const bool forced = isForced();
        if (forced) {
            emitForced();
        }
        emitOwn(!forced || nextDue() == now());
        // A step that ends now has the attributes of its start.
        if (grid_.attributesChangeAt == now() && !isEndingStep()) {
            takeAttributes();
        }
    });
    grid_.feed.flushOutputs();
    grid_.links.flush(outbox);
}

void CellSpace::transition(std::span<const Message> inputs, std::vector<Message>& outbox) {
    guarded([&] { evaluate(inputs); });
    grid_.feed.flushWakeUps();
    grid_.reporter.finishRound();
    grid_.arguments.finishRound();
    grid_.mail.finishRound();
    grid_.links.flush(outbox);
}

bool CellSpace::canRunAlone() const {
    return isSelfContained_ && !grid_.watch && !grid_.work && !grid_.feed.wakeUpsWanted();
}

void CellSpace::runAlone(Time horizon) {
    const Time waking = nextWaking();
    horizon = waking.isInfinite() ? horizon : std::min(horizon, waking - Time::fromTicks(1));
    if (horizon <= nextDue() || forcing_ || justEvaluated_ || !canRunAlone()) {
        return;
    }
    guarded([&] {
        // A batch reports neither its outputs nor the cells that it evaluated, and those cells decide which ones a
        // series wakes.
        if (!grid_.feed.outputsWanted() && !tracksResting() && takeBatch(horizon)) {
            return;
        }
        if (!stepsTogether() && !context_.tuplesPossible && !context_.settings.quantum.lookAhead) {
            takeRounds(horizon);
        }
    });
}

/// These are the steps of Simulation::round that remain for a space by itself.
void CellSpace::takeRounds(Time horizon) {
    constexpr std::uint64_t mostWork = 20'000;
    Statistics& counts = context_.statistics;
    const std::uint64_t end = counts.evaluations + counts.rounds + mostWork;
    for (Time due = nextDue();
         due <= horizon && due > now() && !due.isInfinite() && counts.evaluations + counts.rounds < end;
         due = nextDue()) {
        context_.beginInstant(due);
        grid_.environment.now = context_.now;
        emitDue();
        grid_.feed.flushOutputs();
        counts.wakeUps += grid_.awake.wokenByTimer();
        evaluate({});
        grid_.reporter.finishRound();
    }
}

}  // namespace tessera::simulation
