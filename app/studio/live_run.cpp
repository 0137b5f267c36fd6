#include "app/studio/live_run.h"

namespace tessera::studio {
namespace {

constexpr std::chrono::milliseconds slice(4);

}  // namespace

LiveRun::LiveRun(std::uint64_t number, std::shared_ptr<const recording::RunOrigin> origin)
    : number_(number), library_(std::move(origin)) {
    if (library_.origin().isRecording()) {
        cursor_ = library_.origin().start;
        if (library_.origin().source) {
            indexer_.emplace(library_, nullptr);
        }
        return;
    }
    try {
        head_.reset(dynamic_cast<recording::Replay*>(library_.open(nullptr).release()));
    } catch (const language::DiagnosticError& error) {
        failure_ = error.diagnostic();
    }
}

void LiveRun::play() {
    mode_ = head_ ? Mode::Playing : Mode::Paused;
    cursor_.reset();
    setPace(pace_);
}

void LiveRun::step() {
    mode_ = head_ ? Mode::Stepping : Mode::Paused;
    cursor_.reset();
    // The instant 0 seldom changes what is on screen, so the first step goes on to the next one.
    allowedInstants_ = 1;
}

void LiveRun::stepRound() {
    pause();
    cursor_.reset();
    if (head_ && head_->hasInstantBy(limit())) {
        playRound();
    }
}

void LiveRun::rush(Time time, bool thenPlay) {
    play();
    rush_ = head_ ? std::optional(std::pair(time, thenPlay ? Mode::Playing : Mode::Paused)) : std::nullopt;
}

void LiveRun::hurry(Clock::time_point deadline) {
    while (rush_ && head_->hasInstantBy(std::min(rush_->first, limit()))) {
        playRound();
        if (Clock::now() >= deadline) {
            return;
        }
    }
    mode_ = rush_ ? rush_->second : mode_;
    rush_.reset();
    setPace(pace_);
}

void LiveRun::intervene(std::vector<simulation::Intervention> interventions) {
    if (!head_ || failure_) {
        return;
    }
    const Time soon = Time::fromMilliseconds(std::floor(reached().milliseconds()) + 1);
    const Time time = head_->nextTime() > reached() ? std::min(soon, head_->nextTime()) : soon;
    for (simulation::Intervention& intervention : interventions) {
        intervention.time = time;
        head_->intervene(library_.interventions.emplace_back(intervention));
    }
    cursor_.reset();
    if (mode_ == Mode::Paused) {
        rush(time, false);
    }
}

void LiveRun::setBreakpoints(const analysis::Breakpoints& breakpoints) {
    if (head_) {
        debugger_.setBreakpoints(breakpoints, *head_);
    }
}

void LiveRun::setPace(const Pace& pace) {
    pace_ = pace;
    pacedAt_ = Clock::now();
    allowedTime_ = reached();
    allowedInstants_ = 1;
}

void LiveRun::setCursor(std::optional<Time> time) {
    cursor_ = time && *time < reached() ? std::optional(std::max(*time, library_.origin().start)) : std::nullopt;
}

void LiveRun::stepCursor(bool forwards) {
    const Time shown = cursor_.value_or(reached());
    if (forwards ? !cursor_ : shown <= library_.origin().start) {
        return;
    }
    analysis::Follower& past = frames_.past();
    past.seek(forwards ? shown : shown - Time::fromTicks(1), Clock::time_point::max());
    if (past.playback() != nullptr) {
        setCursor(forwards ? past.playback()->nextTime() : past.playback()->now());
    }
}

void LiveRun::want(const std::vector<recording::Layer>& layers, const std::vector<analysis::Probe>& probes) {
    frames_.want(layers);
    traces_.want(probes, head_ && head_->simulation().statistics().rounds == 0 ? head_.get() : nullptr);
}

bool LiveRun::work() {
    const bool catchesUp = !settled();
    // The run waits for its frames, so that those of other runs keep step with it.
    const bool advanced = mode_ != Mode::Paused && (cursor_ || framesReady()) && advance(Clock::now() + slice);
    frames_.work(moment(), Clock::now() + 2 * slice);
    traces_.work(head_.get(), reached(), Clock::now() + 2 * slice);
    debugger_.work(Clock::now() + 2 * slice);
    if (indexer_ && !catchesUp) {
        index();
        return true;
    }
    return advanced || catchesUp;
}

void LiveRun::index() {
    indexer_->play(reached(), Clock::now() + slice, true, {},
                   [this](const recording::Playback& playback) { journal_.follow(playback); });
    if (!journal_.isOpen() || indexer_->isAt(reached())) {
        indexer_.reset();
    }
}

bool LiveRun::advance(Clock::time_point deadline) {
    if (rush_) {
        hurry(deadline);
        return true;
    }
    const simulation::Simulation& simulation = head_->simulation();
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
        if (!simulation.hasRoundBy(limit())) {
            // Polynomials go on moving until the stop time.
            const bool gliding = byTime && moves() && allowedTime_ < stop_ && !simulation.error();
            mode_ = gliding ? mode_ : Mode::Paused;
            return !gliding || worked;
        }
        if (simulation.nextTime() > simulation.now()) {
            if ((byTime && simulation.nextTime() > allowedTime_) || (byInstants && allowedInstants_ < 1)) {
                const bool stepped = mode_ == Mode::Stepping;
                mode_ = stepped ? Mode::Paused : mode_;
                return worked || stepped;
            }
            allowedInstants_ -= byInstants ? 1 : 0;
        }
        playRound();
        worked = true;
    } while (mode_ != Mode::Paused && Clock::now() < deadline);
    return true;
}

void LiveRun::playRound() {
    traces_.beforeRound(*head_);
    if (journal_.isOpen() || debugger_.needsChanges()) {
        head_->listChanges(true);
    }
    try {
        head_->proceed();
    } catch (const language::DiagnosticError& error) {
        failure_ = error.diagnostic();
    }
    traces_.afterRound(*head_);
    journal_.follow(*head_);
    if (debugger_.stops()) {
        pause();
        cursor_.reset();
    }
}

bool LiveRun::moves() const {
    return head_ && std::ranges::any_of(head_->spaces(), &recording::SpaceInfo::moves);
}

/// Between events, only polynomials have anything new to show.
Time LiveRun::reached() const {
    if (!head_) {
        return library_.origin().end;
    }
    if (state() == RunState::Finished && !stop_.isInfinite() && (moves() || !head_->nextTime().isInfinite())) {
        return std::max(stop_, head_->now());
    }
    return moves() && !failure_ ? std::max(head_->now(), std::min({allowedTime_, stop_, head_->nextTime()}))
                                : head_->now();
}

analysis::FrameMaker::Moment LiveRun::moment() const {
    if (cursor_ || !head_) {
        return {cursor_.value_or(reached())};
    }
    return {reached(), head_.get(), head_->simulation().statistics().outputs};
}

RunState LiveRun::state() const {
    if (failure_ || !head_) {
        return failure_ ? RunState::Failed : RunState::Recorded;
    }
    if (mode_ != Mode::Paused) {
        return RunState::Running;
    }
    if (!head_->hasInstantBy(stop_)) {
        return RunState::Finished;
    }
    return head_->simulation().statistics().rounds == 0 ? RunState::Ready : RunState::Paused;
}

Snapshot LiveRun::snapshot() {
    Snapshot snapshot;
    snapshot.run = number_;
    snapshot.command = command_;
    snapshot.state = state();
    snapshot.reached = reached();
    snapshot.time = moment().time;
    snapshot.cursor = cursor_;
    snapshot.frames = frames_.frames(moment());
    snapshot.traces = traces_.traces(head_.get(), reached());
    snapshot.settled = settled();
    snapshot.rushing = rush_.has_value();
    snapshot.interventions = library_.interventions;
    debugger_.report(snapshot);
    snapshot.indexing = indexer_.has_value();
    if (head_) {
        snapshot.exhausted = head_->nextTime().isInfinite();
        snapshot.outputs = head_->simulation().statistics().outputs;
        snapshot.diagnostics = head_->warnings();
        const simulation::Simulation& simulation = head_->simulation();
        snapshot.rounds = simulation.statistics().rounds;
        if (snapshot.rounds > 0) {
            snapshot.round = simulation.nextTime() == simulation.now() ? std::optional(simulation.roundOfInstant() + 1)
                                                                       : std::nullopt;
            snapshot.firings = analysis::firingCounts(simulation);
        }
    }
    if (snapshot.state == RunState::Finished) {
        std::ranges::copy(head_->simulation().silences(stop_), std::back_inserter(snapshot.diagnostics));
    }
    if (failure_) {
        snapshot.diagnostics.push_back(*failure_);
    }
    // A replay of a run that failed fails in the same way.
    std::ranges::copy_if(
        library_.problems, std::back_inserter(snapshot.diagnostics),
        [&](const language::Diagnostic& problem) { return !failure_ || problem.message != failure_->message; });
    return snapshot;
}

}  // namespace tessera::studio
