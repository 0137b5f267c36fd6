#include "engine/recording/replay.h"

namespace tessera::recording {

Replay::Replay(const RunSource& source, std::shared_ptr<const model::Model> model)
    : model_(std::move(model)), settings_(source.flags.spec().settings), end_(source.flags.spec().stop) {
    restart();
    for (const model::CellSpaceModel& space : model_->spaces) {
        spaces_.push_back({space.name, space.shape, space.ports, simulation_->movesBetweenEvents(spaces_.size()),
                           space.lattice, space.grid});
    }
}

Replay::Replay(std::unique_ptr<SavedRun> saved) : Replay(saved->source()) {
    end_ = saved->end();
    saved_ = std::move(saved);
}

void Replay::restart() {
    simulation_.emplace(model_, settings_, std::vector<simulation::Observer*>{this});
    throwIfFailed();
}

void Replay::advance() {
    const auto start = std::chrono::steady_clock::now();
    changed_.clear();
    simulation_->runUntil(simulation_->nextTime());
    seconds_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    throwIfFailed();
}

void Replay::seek(Time time) {
    time = std::min(time, end_);
    const auto checkpoint = saved_ ? saved_->checkpointBy(time) : std::nullopt;
    if (time < now() || checkpoint > now()) {
        restart();
        if (saved_) {
            saved_->restore(*simulation_, time);
        }
    }
    while (hasInstantBy(time)) {
        advance();
    }
}

void Replay::cellOutputs(Time /*time*/, model::ComponentId space, std::span<const simulation::CellOutput> outputs,
                         const TuplePool& /*tuples*/) {
    for (const simulation::CellOutput& output : outputs) {
        changed_.push_back({model_->components[space].index, output.port, output.cell});
    }
}

void Replay::throwIfFailed() const {
    if (const auto& error = simulation_->error()) {
        throw language::DiagnosticError(*error);
    }
}

}  // namespace tessera::recording
