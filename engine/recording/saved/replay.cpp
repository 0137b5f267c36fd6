#include "engine/recording/saved/replay.h"

#include "engine/simulation/grid/cell_space.h"

namespace tessera::recording {

Replay::Replay(std::shared_ptr<const model::Model> model, simulation::RunSpec spec)
    : model_(std::move(model)), settings_(std::move(spec.settings)), end_(spec.stop) {
    restart();
    for (const model::CellSpaceModel& space : model_->spaces) {
        const bool moves = simulation_->movesBetweenEvents(spaces_.size());
        spaces_.emplace_back(SpaceInfo::of(space)).moves = moves;
    }
    measures_ = MeasureInfo::allOf(*model_);
    for (model::PortId id = 0; id < model_->ports.size(); ++id) {
        const model::Port& port = model_->ports[id];
        const model::Component& owner = model_->components[port.owner];
        if (port.direction == model::Direction::Out && !port.cell && owner.kind != model::Component::Kind::Atomic) {
            outputOfPort_[id] = outputNames_.size();
            outputNames_.push_back(port.name + '@' + owner.name);
        }
    }
}

Replay::Replay(const RunSource& source, std::shared_ptr<const model::Model> model)
    : Replay(std::move(model), source.flags.spec()) {
    if (const auto landing = simulation::landingOn(end_, *model_, settings_)) {
        Replay::intervene(*landing);
    }
}

Replay::Replay(std::unique_ptr<SavedRun> saved) : Replay(saved->source().load(), saved->source().flags.spec()) {
    end_ = saved->end();
    saved_ = std::move(saved);
    saved_->check().begin(*simulation_);
}

void Replay::restart() {
    warnings_.clear();
    simulation_.emplace(model_, settings_, std::vector<simulation::Observer*>{this});
    throwIfFailed();
    for (const simulation::Intervention& intervention : added_) {
        simulation_->intervene(intervention);
    }
}

void Replay::intervene(const simulation::Intervention& intervention) {
    simulation_->intervene(added_.emplace_back(intervention));
}

void Replay::forgetLastMove() {
    changed_.clear();
    changedValues_.clear();
    earlierOutputs_.clear();
    sent_.clear();
    passed_.clear();
}

void Replay::passOutputsBefore(Time time) {
    if (changedAt_ == time) {
        return;
    }
    for (std::size_t i = 0; i < changed_.size(); ++i) {
        earlierOutputs_.push_back({changedAt_, changed_[i], changedValues_[i]});
    }
    changed_.clear();
    changedValues_.clear();
    changedAt_ = time;
}

void Replay::advance() {
    const auto start = std::chrono::steady_clock::now();
    forgetLastMove();
    simulation_->runUntil(simulation_->nextTime());
    seconds_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    listChangedAttributes();
    listChangedSums();
    throwIfFailed();
    compareWithSaved();
}

void Replay::proceedTo(Time limit) {
    if (settings_.peers != nullptr) {
        proceed();
        return;
    }
    // Outputs do not give the values that move between instants, nor the sums of arrays.
    if (listsChanges_ &&
        std::ranges::any_of(spaces_, [](const SpaceInfo& space) { return space.moves || !space.arrays.empty(); })) {
        limit = Time();
    }
    const auto start = std::chrono::steady_clock::now();
    play(std::max(simulation_->nextTime(), std::min({limit, end_, saved_ ? saved_->check().due() : limit})));
    seconds_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void Replay::play(Time limit) {
    forgetLastMove();
    simulation_->stride(limit);
    passOutputsBefore(now());
    listChangedAttributes();
    listChangedSums();
    throwIfFailed();
    compareWithSaved();
    if (memory_) {
        memory_->follow(*simulation_);
    }
}

void Replay::listChangedAttributes() {
    for (std::size_t place = 0; listsChanges_ && place < spaces_.size(); ++place) {
        const model::CellSpaceModel& space = model_->spaces[place];
        const bool haveChanged = now() > Time() && simulation_->space(place).attributesChangedAt() == now();
        for (std::size_t layer = space.ports.size(); haveChanged && layer < space.layerCount(); ++layer) {
            for (std::size_t cell = 0; space.isChangingAttribute(layer) && cell < space.shape.cellCount(); ++cell) {
                changed_.push_back({place, layer, {cell}});
            }
        }
    }
}

void Replay::compareWithSaved() {
    if (saved_) {
        saved_->check().follow(*simulation_);
    }
}

void Replay::finishStretch() {
    // A run on ranks has a digest only at its end, which one process might take days to reach.
    constexpr double leastPatienceSeconds = 10;
    const Time awaited = saved_ ? saved_->check().awaited(*simulation_) : Time::infinity();
    const double limit = seconds_ + std::max(seconds_, leastPatienceSeconds);
    const bool listed = std::exchange(listsChanges_, false);
    while (!awaited.isInfinite() && !unconfirmed_ && hasInstantBy(awaited)) {
        advance();
        unconfirmed_ = seconds_ > limit && hasInstantBy(awaited) ? std::optional(awaited) : std::nullopt;
    }
    listsChanges_ = listed;
}

std::string Replay::confirm() {
    finishStretch();
    return straying().empty() && unconfirmed_
               ? "the replay was not compared with the saved run, whose next digest is far ahead, at " +
                     formatTime(*unconfirmed_)
               : straying();
}

void Replay::approach(Time time) {
    time = std::min(time, end_);
    const auto remembered = memory_ ? memory_->checkpointBy(time) : std::nullopt;
    const auto checkpoint = saved_ ? saved_->checkpointBy(time) : remembered;
    if (time < now() || checkpoint > now()) {
        if (confirmsEach_) {
            finishStretch();
        }
        restart();
        if (saved_) {
            saved_->restore(*simulation_, time);
        } else if (checkpoint) {
            memory_->restore(*simulation_, *checkpoint);
        }
    }
}

void Replay::seek(Time time) {
    approach(time);
    while (hasInstantBy(time)) {
        listsChanges_ ? advance() : proceedTo(time);
    }
}

void Replay::copyLayer(const Layer& layer, Time time, std::vector<double>& values) const {
    if (spaces_[layer.space].isSum(layer.port)) {
        copySum(layer, time, values);
    } else if (layer.axes[1] == 1 && !layer.stacked) {
        simulation_->copyPlane(layer.space, layer.port, layer.plane, values, time);
    } else {
        Playback::copyLayer(layer, time, values);
    }
}

/// A rank knows only its own cells, so a split run counts nothing.
void Replay::countWork() {
    if (settings_.peers == nullptr) {
        settings_.countsWork = true;
        restart();
    }
}

std::vector<double> Replay::workOf(const Layer& layer) const {
    const simulation::CellGrid& grid = simulation_->space(layer.space).grid();
    std::vector<double> values;
    if (const auto& work = grid.work) {
        for (const CellIndex cell : layer.cells(grid.model.shape)) {
            const rules::Slot slot = grid.layout.slotOf(cell);
            values.push_back(layer.measure == Layer::Measure::Evaluations ? work->evaluationsOf(slot)
                             : work->isAwake(slot)                        ? 1
                                                                          : 0);
        }
    }
    return values;
}

std::vector<language::Diagnostic> Replay::report(Time stop) {
    std::vector<language::Diagnostic> all = warnings_;
    if (simulation_->hasRoundBy(stop)) {
        return all;
    }
    if (const std::tuple moment{now(), simulation_->statistics().rounds, stop}; closedAt_ != moment) {
        closing_ = closingReport(stop);
        closedAt_ = moment;
    }
    std::ranges::copy(closing_, std::back_inserter(all));
    return all;
}

void Replay::saveInto(SavedRun& saved, Time end) {
    if (CheckpointStore* store = memory_ ? memory_->store() : nullptr) {
        saved.copyCheckpoints(*store, end);
    }
    if (end < now()) {
        saved.finishEarlier(*simulation_, end);
        return;
    }
    saved.finish(*simulation_, end);
    if (settings_.peers != nullptr && simulation_->betweenInstants()) {
        saved.addDigest(saved.end(), digest(saved.end()));
    }
}

void Replay::message(Time /*time*/, model::PortId port, double value, const TuplePool& tuples) {
    if (listsChanges_) {
        passed_.emplace_back(port, tuples.first(value));
    }
    if (const auto found = outputOfPort_.find(port); found != outputOfPort_.end()) {
        sent_.emplace_back(found->second, tuples.first(value));
    }
}

void Replay::cellOutputs(Time time, model::ComponentId space, std::span<const simulation::CellOutput> outputs,
                         const TuplePool& tuples) {
    passOutputsBefore(time);
    for (const simulation::CellOutput& output : outputs) {
        changed_.push_back({model_->components[space].index, output.port, output.cell});
        changedValues_.push_back(tuples.first(output.value));
    }
}

void Replay::throwIfFailed() const {
    if (const auto& error = simulation_->error()) {
        throw language::DiagnosticError(*error);
    }
}

}  // namespace tessera::recording
