#include "app/studio/live_run.h"

namespace tessera::studio {
namespace {

constexpr std::chrono::milliseconds slice(4);

}  // namespace

LiveRun::LiveRun(std::uint64_t number, std::shared_ptr<const model::Model> model,
                 const simulation::RunSettings& settings)
    : number_(number), simulation_(std::move(model), settings, {this}) {}

void LiveRun::play() {
    mode_ = Mode::Playing;
    setPace(pace_);
}

void LiveRun::step() {
    mode_ = Mode::Stepping;
    // The instant 0 seldom changes what is on screen, so the first step goes on to the next one.
    allowedInstants_ = 1;
}

void LiveRun::setPace(const Pace& pace) {
    pace_ = pace;
    pacedAt_ = Clock::now();
    allowedTime_ = shownTime();
    allowedInstants_ = 1;
}

void LiveRun::show(const recording::Layer& layer) {
    const auto& spaces = simulation_.model().spaces;
    Coordinates corner = layer.plane;
    corner.insert(corner.begin(), 2, 0);
    const bool exists = simulation_.hasCells() && layer.space < spaces.size() &&
                        layer.port < spaces[layer.space].ports.size() && spaces[layer.space].shape.contains(corner);
    layer_ = exists ? std::optional(layer) : std::nullopt;
    frame_.reset();
}

void LiveRun::watch(const std::optional<recording::CellPort>& cell) {
    const auto& spaces = simulation_.model().spaces;
    history_.reset();
    if (cell && simulation_.hasCells() && cell->space < spaces.size() &&
        cell->port < spaces[cell->space].ports.size() && cell->cell.value < spaces[cell->space].shape.cellCount()) {
        history_.emplace(simulation_, *cell);
    }
}

bool LiveRun::work() {
    bool worked = false;
    for (const auto deadline = Clock::now() + 2 * slice;
         history_ && history_->replaying() && Clock::now() < deadline;) {
        history_->replay();
        worked = true;
    }
    return (mode_ != Mode::Paused && advance(Clock::now() + slice)) || worked;
}

bool LiveRun::advance(Clock::time_point deadline) {
    const double elapsed = std::chrono::duration<double>(Clock::now() - std::exchange(pacedAt_, Clock::now())).count();
    const bool byTime = mode_ == Mode::Playing && pace_.simulatedSecondsPerSecond;
    const bool byInstants = mode_ == Mode::Stepping || pace_.instantsPerSecond;
    if (mode_ == Mode::Playing) {
        const double rate = pace_.instantsPerSecond.value_or(0);
        allowedTime_ = allowedTime_ + Time::fromSeconds(elapsed * pace_.simulatedSecondsPerSecond.value_or(0));
        // A run that falls behind does not race to catch up later.
        allowedInstants_ = std::min(allowedInstants_ + elapsed * rate, 1 + rate / 10);
    }
    bool worked = false;
    do {
        if (!simulation_.hasRoundBy(stop_)) {
            // Polynomials go on moving until the stop time.
            const bool gliding = byTime && moves() && allowedTime_ < stop_ && !simulation_.error();
            mode_ = gliding ? mode_ : Mode::Paused;
            return !gliding || worked;
        }
        if (simulation_.nextTime() > simulation_.now()) {
            if ((byTime && simulation_.nextTime() > allowedTime_) || (byInstants && allowedInstants_ < 1)) {
                const bool stepped = mode_ == Mode::Stepping;
                mode_ = stepped ? Mode::Paused : mode_;
                return worked || stepped;
            }
            allowedInstants_ -= byInstants ? 1 : 0;
        }
        if (history_) {
            history_->approach(simulation_.nextTime());
        }
        simulation_.step();
        if (history_) {
            history_->follow();
        }
        worked = true;
    } while (Clock::now() < deadline);
    return true;
}

bool LiveRun::moves() const {
    return layer_ && simulation_.movesBetweenEvents(layer_->space);
}

/// Between events, only polynomials have anything new to show.
Time LiveRun::shownTime() const {
    const bool reachedStop =
        state() == RunState::Finished && !stop_.isInfinite() && (moves() || !simulation_.nextTime().isInfinite());
    if (reachedStop) {
        return std::max(stop_, simulation_.now());
    }
    return moves() && !simulation_.error()
               ? std::max(simulation_.now(), std::min({allowedTime_, stop_, simulation_.nextTime()}))
               : simulation_.now();
}

RunState LiveRun::state() const {
    if (simulation_.error()) {
        return RunState::Failed;
    }
    if (mode_ != Mode::Paused) {
        return RunState::Running;
    }
    if (!simulation_.hasRoundBy(stop_)) {
        return RunState::Finished;
    }
    return simulation_.statistics().rounds == 0 ? RunState::Ready : RunState::Paused;
}

Snapshot LiveRun::snapshot() {
    Snapshot snapshot;
    snapshot.run = number_;
    snapshot.state = state();
    snapshot.exhausted = simulation_.nextTime().isInfinite();
    snapshot.time = shownTime();
    snapshot.outputs = simulation_.statistics().outputs;
    if (layer_ && (!frame_ || outputsAtFrame_ != snapshot.outputs || moves())) {
        frame_ = std::make_shared<recording::Frame>(recording::captureFrame(simulation_, *layer_, snapshot.time));
        outputsAtFrame_ = snapshot.outputs;
    }
    snapshot.frame = frame_;
    if (history_) {
        history_->approach(snapshot.time);
        snapshot.cell = history_->cell();
        snapshot.series = history_->series();
        snapshot.replaying = history_->replaying();
    }
    snapshot.diagnostics = warnings_;
    if (snapshot.state == RunState::Finished) {
        std::ranges::copy(simulation_.silences(stop_), std::back_inserter(snapshot.diagnostics));
    }
    if (const auto& error = simulation_.error()) {
        snapshot.diagnostics.push_back(*error);
    }
    return snapshot;
}

}  // namespace tessera::studio
