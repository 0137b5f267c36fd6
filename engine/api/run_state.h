#pragma once

#include "engine/api/conversions.h"
#include "engine/api/tessera/tessera.h"
#include "engine/base/system/stop_check.h"
#include "engine/recording/run_origin.h"
#include "engine/recording/saved/replay.h"

// What a Run of tessera.h hides.
namespace tessera {

/// Holds a run's origin, a playback of the run, and the time to which the caller has moved it.
class Run::State {
public:
    State(recording::RunOrigin source, unsigned threadCount, rules::Engine engineChoice = rules::Engine::Automatic);

    /// Another playback of the same run, before its first instant.
    [[nodiscard]] std::unique_ptr<recording::Playback> open() const;
    /// Like open(), but the playback ends at `now` and reports its progress.
    [[nodiscard]] std::unique_ptr<recording::Playback> past() const;
    /// Passes a time on to `progress`, unless that was called a moment ago.
    void report(Time time) const;
    /// Calls `work`, whose long rounds report progress too, and turns what the engine throws into an Error.
    template <typename Work>
    auto attempt(Work work) const {
        const StopCheck stopCheck([this] { report(now); });
        return api::translatingErrors(work);
    }
    void moveTo(Time time);
    void intervene(const simulation::Intervention& intervention);
    /// The playback as a Replay, or null for a log.
    [[nodiscard]] recording::Replay* replay() const { return dynamic_cast<recording::Replay*>(playback.get()); }

    recording::RunOrigin origin;
    unsigned threads;
    rules::Engine engine;
    std::unique_ptr<recording::Playback> playback;
    Time now;
    std::function<void(Moment)> progress;
    /// The warnings of loading the model that only this run's parameters and flags have brought about.
    std::vector<Problem> loadWarnings;
    std::vector<Problem> exportWarnings;
    /// The wall time of starting and moving.
    double seconds = 0;
    /// The run, or the run that it repeats, has been played up to this time, so no step before it may be newly cut
    /// short.
    Time settled;

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds reportPause{50};

    [[nodiscard]] bool isBetweenInstants() const;
    void play(Time time);

    std::shared_ptr<recording::RunMemory> memory_ = std::make_shared<recording::RunMemory>();
    /// The furthest time played. The checkpoints go up to here, so nothing before it can change.
    Time furthest_;
    mutable Clock::time_point nextReport_ = Clock::now() + reportPause;
};

}  // namespace tessera
