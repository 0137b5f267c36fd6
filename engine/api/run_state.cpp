#include "engine/api/run_state.h"

#include "engine/base/system/parallel.h"
#include "engine/recording/playback/excerpt.h"

namespace tessera {

Run::State::State(recording::RunOrigin source, unsigned threadCount, rules::Engine engineChoice)
    : origin(std::move(source)), threads(threadCount), engine(engineChoice), now(origin.start) {
    const auto start = Clock::now();
    playback = open();
    seconds = std::chrono::duration<double>(Clock::now() - start).count();
}

std::unique_ptr<recording::Playback> Run::State::open() const {
    if (origin.isRecording()) {
        return origin.open();
    }
    simulation::RunSpec spec = origin.source->flags.spec();
    spec.settings.measureActivity = true;  // The run's checkpoints may go into a recording.
    spec.settings.engine = engine;
    auto run = std::make_unique<recording::Replay>(origin.model, std::move(spec));
    run->useMemory(memory_);
    return run;
}

std::unique_ptr<recording::Playback> Run::State::past() const {
    return std::make_unique<recording::Excerpt>(open(), now, [this](Time time) { report(time); });
}

void Run::State::report(Time time) const {
    if (progress && Clock::now() >= nextReport_) {
        nextReport_ = Clock::now() + reportPause;
        progress(MomentAccess::momentOf(time));
    }
}

bool Run::State::isBetweenInstants() const {
    return replay() == nullptr || replay()->simulation().betweenInstants();
}

void Run::State::play(Time time) {
    const auto start = Clock::now();
    playback->listChanges(false);
    playback->approach(time);
    withThreads(threads, [&] {
        // Stopping within an instant means replaying, so the caller gets that chance only in an instant that takes
        // long.
        constexpr std::chrono::milliseconds longInstant{250};
        const StopCheck stopCheck([this] { report(playback->now()); });
        for (auto whole = start; playback->hasInstantBy(time);) {
            playback->proceedTo(time);
            furthest_ = std::max(furthest_, playback->now());
            whole = progress && isBetweenInstants() ? Clock::now() : whole;
            if (progress && (isBetweenInstants() || Clock::now() > whole + longInstant)) {
                report(playback->now());
            }
        }
    });
    now = time.isInfinite() ? playback->now() : time;
    furthest_ = std::max(furthest_, now);
    settled = std::max(settled, furthest_);
    seconds += std::chrono::duration<double>(Clock::now() - start).count();
}

void Run::State::moveTo(Time time) {
    if (origin.isRecording() && !time.isInfinite() && time > origin.end) {
        api::refuse("the recording ends at " + formatTime(origin.end));
    }
    if (time.isInfinite() && !origin.isRecording()) {
        // This refuses the flags with which a run never ends.
        static_cast<void>(simulation::RunFlags(origin.source->flags).remove(simulation::setting::stop).spec());
    }
    const auto* replay = origin.isRecording() ? nullptr : dynamic_cast<const recording::Replay*>(playback.get());
    const auto landing =
        replay != nullptr ? simulation::landingOn(time, *origin.model, replay->simulation().settings()) : std::nullopt;
    // A step is cut short only for a new time between instants, so going from instant to instant never changes the run.
    if (landing && time > std::max(settled, furthest_) && time != playback->nextTime()) {
        intervene(*landing);
    }
    const Time reached = furthest_;
    try {
        play(time);
    } catch (...) {
        now = playback->now();
        if (!isBetweenInstants()) {
            const Time unfinished = std::exchange(now, origin.start);
            furthest_ = reached;
            playback = open();
            auto listener = std::exchange(progress, {});
            if (unfinished > now) {
                play(unfinished - Time::fromTicks(1));
            }
            progress = std::move(listener);
        }
        throw;
    }
}

void Run::State::intervene(const simulation::Intervention& intervention) {
    if (origin.isRecording()) {
        api::refuse("a run that was opened from a file cannot be changed");
    }
    if (intervention.time <= furthest_ || intervention.time.isInfinite()) {
        api::refuse("the run has reached " + formatTime(furthest_) + ", so an intervention needs a later time");
    }
    // Parsing the intervention's text as a flag checks its form, and gives it just as a saved run will have it.
    const auto checked = simulation::Intervention::parse(intervention.text());
    simulation::targetOf(checked, *origin.model);
    origin.source->flags.set(simulation::setting::intervention, checked);
    replay()->intervene(checked);
}

}  // namespace tessera
