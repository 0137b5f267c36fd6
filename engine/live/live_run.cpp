#include "engine/live/live_run.h"

namespace tessera::live {
namespace {

constexpr std::chrono::milliseconds slice(4);

}  // namespace

LiveRun::LiveRun(std::uint64_t number, std::shared_ptr<const recording::RunOrigin> origin,
                 analysis::RunLibrary::Opener opener)
    : number_(number), library_(std::move(origin), std::move(opener)) {
    journal_.expect(library_.origin().spaces);
    if (library_.origin().isRecording()) {
        cursor_ = library_.origin().start;
        if (library_.origin().source && journal_.isOpen()) {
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

void LiveRun::obey(std::uint64_t number, const Order& order) {
    command_ = number;
    std::visit([this](const auto& each) { take(each); }, order);
}

void LiveRun::save(const std::filesystem::path& path, std::optional<Time> end) {
    const Time last = std::min(end.value_or(reached()), reached());
    const auto saved = recording::SavedRun::stage(path, library_.origin().source->until(last, library_.interventions));
    if (head_) {
        head_->saveInto(*saved, last);
    } else {
        saved->setEnd(Time());
    }
}

void LiveRun::take(order::Pause) {
    mode_ = Mode::Paused;
    rush_.reset();
}

void LiveRun::take(order::Play) {
    mode_ = head_ ? Mode::Playing : Mode::Paused;
    cursor_.reset();
    take(pace_);
}

void LiveRun::take(order::Step) {
    mode_ = head_ ? Mode::Stepping : Mode::Paused;
    cursor_.reset();
    // The instant 0 seldom changes what is on screen, so the first step goes on to the next one.
    allowedInstants_ = 1;
}

void LiveRun::take(order::StepRound) {
    take(order::Pause{});
    cursor_.reset();
    if (head_ && head_->hasInstantBy(limit())) {
        playRound();
    }
}

void LiveRun::take(const order::Rush& rush) {
    take(order::Play{});
    rush_ = head_ ? std::optional(std::pair(rush.time, rush.thenPlay ? Mode::Playing : Mode::Paused)) : std::nullopt;
}

void LiveRun::hurry(Clock::time_point deadline) {
    while (rush_ && head_->hasInstantBy(std::min(rush_->first, limit()))) {
        playRound(std::min(rush_->first, limit()));
        if (Clock::now() >= deadline) {
            return;
        }
    }
    mode_ = rush_ ? rush_->second : mode_;
    rush_.reset();
    take(pace_);
}

void LiveRun::take(order::Intervene order) {
    if (!head_ || failure_) {
        return;
    }
    const Time soon = Time::fromMilliseconds(std::floor(reached().milliseconds()) + 1);
    const Time time = head_->nextTime() > reached() ? std::min(soon, head_->nextTime()) : soon;
    for (simulation::Intervention& intervention : order.interventions) {
        intervention.time = intervenedAt_ = time;
        head_->intervene(library_.interventions.emplace_back(intervention));
    }
    cursor_.reset();
    if (mode_ == Mode::Paused) {
        take(order::Rush{time, false});
    }
}

void LiveRun::take(const analysis::Breakpoints& breakpoints) {
    if (head_) {
        debugger_.setBreakpoints(breakpoints, *head_);
    }
}

void LiveRun::take(const order::Ask& ask) {
    const bool fits = ask.question && (ask.question->component || library_.origin().has(recording::CellPort{
                                                                      ask.question->space, 0, ask.question->cell}));
    debugger_.ask(fits ? ask.question : std::nullopt);
}

void LiveRun::take(const order::SetStop& order) {
    stop_ = order.stop;
    landOnStop();
}

/// Makes steps end on the stop time. It waits until that time comes next, since the user may change it at any moment.
void LiveRun::landOnStop() {
    if (!hasPlayed() || head_->now() >= stop_ || head_->nextTime() < stop_ || head_->nextTime().isInfinite() ||
        landing_ == stop_) {
        return;
    }
    if (const auto landing =
            simulation::landingOn(landing_ = stop_, head_->simulation().model(), head_->simulation().settings())) {
        head_->intervene(library_.interventions.emplace_back(*landing));
    }
}

void LiveRun::take(const Pace& pace) {
    pace_ = pace;
    pacedAt_ = Clock::now();
    allowedTime_ = reached();
    allowedInstants_ = 1;
}

void LiveRun::take(const order::SetCursor& order) {
    const std::optional<Time>& time = order.time;
    cursor_ = time && *time < reached() ? std::optional(std::max(*time, library_.origin().start)) : std::nullopt;
}

void LiveRun::take(order::StepCursor step) {
    const bool forwards = step.forwards;
    const Time shown = cursor_.value_or(reached());
    if (forwards ? !cursor_ : shown <= library_.origin().start) {
        return;
    }
    analysis::Follower& past = frames_.past();
    past.seek(forwards ? shown : shown - Time::fromTicks(1), Clock::time_point::max());
    if (past.playback() != nullptr) {
        take(order::SetCursor{forwards ? past.playback()->nextTime() : past.playback()->now()});
    }
}

void LiveRun::take(const order::Want& want) {
    frames_.want(want.layers);
    traces_.want(want.probes, hasPlayed() ? nullptr : head_.get());
}

bool LiveRun::work() {
    const bool catchesUp = !settled();
    // The run waits for its frames, so that those of other runs keep step with it.
    const bool advanced = mode_ != Mode::Paused && (cursor_ || framesReady()) && advance(Clock::now() + slice);
    frames_.work(moment(), Clock::now() + 2 * slice);
    traces_.work(head_.get(), reached(), Clock::now() + 2 * slice);
    debugger_.work(Clock::now() + 2 * slice);
    if (worksWhenIdle() && !catchesUp) {
        indexer_ ? index() : auditor_.work(moment().time, Clock::now() + slice);
        return true;
    }
    return advanced || catchesUp;
}

void LiveRun::index() {
    indexer_->play(reached(), Clock::now() + slice, true, {},
                   [this](const recording::Playback& playback) { journal_.follow(playback); });
    if (indexer_->isAt(reached())) {
        auditor_.passed(reached());
    }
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
        constexpr int backlogsPerSecond = 10;  // A run makes up for a tenth of a second at most.
        allowedInstants_ = std::min(allowedInstants_ + elapsed * rate, 1 + rate / backlogsPerSecond);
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
        playRound(byInstants ? Time() : byTime ? std::min(allowedTime_, limit()) : limit());
        worked = true;
    } while (mode_ != Mode::Paused && Clock::now() < deadline);
    return true;
}

void LiveRun::playRound(Time until) {
    traces_.beforeRound(*head_);
    if (journal_.needsChanges() || debugger_.needsChanges()) {
        head_->listChanges(true);
    }
    try {
        head_->proceedTo(debugger_.needsEachRound() ? Time() : std::min(until, traces_.nextWanted()));
    } catch (const language::DiagnosticError& error) {
        failure_ = error.diagnostic();
    }
    landOnStop();
    traces_.afterRound(*head_);
    journal_.follow(*head_);
    if (debugger_.stops()) {
        take(order::Pause{});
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
    snapshot.indexing = worksWhenIdle();
    if (head_) {
        snapshot.exhausted = head_->nextTime().isInfinite();
        snapshot.outputs = head_->simulation().statistics().outputs;
        snapshot.diagnostics =
            snapshot.state == RunState::Finished || failure_ ? head_->report(stop_) : head_->warnings();
        const simulation::Simulation& simulation = head_->simulation();
        snapshot.rounds = simulation.statistics().rounds;
        if (snapshot.rounds > 0) {
            snapshot.round = simulation.nextTime() == simulation.now() ? std::optional(simulation.roundOfInstant() + 1)
                                                                       : std::nullopt;
            snapshot.firings = head_->firingCounts();
        }
    }
    debugger_.report(snapshot);
    if (failure_ && !head_) {
        snapshot.diagnostics.push_back(*failure_);
    }
    if (library_.straying) {
        snapshot.diagnostics.push_back(*library_.straying);
    }
    // A replay of a run that failed fails in the same way.
    std::ranges::copy_if(
        library_.problems, std::back_inserter(snapshot.diagnostics),
        [&](const language::Diagnostic& problem) { return !failure_ || problem.message != failure_->message; });
    return snapshot;
}

}  // namespace tessera::live
