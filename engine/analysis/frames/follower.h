#pragma once

#include <chrono>
#include <functional>
#include <map>

#include "engine/recording/run_origin.h"
#include "engine/recording/saved/run_memory.h"

namespace tessera::analysis {

using Deadline = std::chrono::steady_clock::time_point;

/// Opens playbacks of a run and of its variants for one thread, so that those of the same run share their checkpoints.
class RunLibrary {
public:
    /// Whether a playback's cells may be spread over several ranks.
    enum class Spread : std::uint8_t { Allowed, OneProcess };
    /// A function that is called in place of RunOrigin::open.
    using Opener = std::function<std::unique_ptr<recording::Playback>(const simulation::RunFlags* variant, Spread)>;

    explicit RunLibrary(std::shared_ptr<const recording::RunOrigin> origin, Opener opener = {})
        : origin_(std::move(origin)), opener_(std::move(opener)) {}

    [[nodiscard]] const recording::RunOrigin& origin() const { return *origin_; }
    /// Opens a playback of the run or of a variant. Throws as RunOrigin::open does.
    std::unique_ptr<recording::Playback> open(const simulation::RunFlags* variant, Spread spread = Spread::Allowed);

    /// The reasons why Followers have stopped, each listed once.
    std::vector<language::Diagnostic> problems;
    /// The first sign that the replay of a saved run is not the run that was saved.
    std::optional<language::Diagnostic> straying;
    /// What the user has done to the run since it began. Each lay ahead of every playback when it was added.
    std::vector<simulation::Intervention> interventions;

private:
    std::shared_ptr<const recording::RunOrigin> origin_;
    Opener opener_;
    std::map<std::string, std::weak_ptr<recording::RunMemory>> memories_;
};

/// An extra playback of a run, which catches up with a wanted time in short slices of work so as not to block its
/// thread. One that fails stays where it is, and tells the library.
class Follower {
public:
    using Hook = std::function<void(const recording::Playback&)>;

    /// A follower with `countsWork` runs in one process.
    Follower(RunLibrary& library, const simulation::RunFlags* variant, bool countsWork = false);

    /// The playback, or null if it could not be opened.
    [[nodiscard]] const recording::Playback* playback() const { return playback_.get(); }
    [[nodiscard]] bool isAt(Time time) const;
    /// Moves towards `time` by the shortest way, backwards or forwards, until the deadline.
    void seek(Time time, Deadline deadline);
    /// Plays forwards through every round towards `time`, until the deadline.
    void play(Time time, Deadline deadline, bool listChanges, const Hook& before, const Hook& after);

private:
    void takeInterventions();
    template <typename Action>
    void guarded(Action action);

    RunLibrary& library_;
    std::unique_ptr<recording::Playback> playback_;
    bool failed_ = false;
    std::size_t interventionsTaken_ = 0;
};

}  // namespace tessera::analysis
