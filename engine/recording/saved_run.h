#pragma once

#include <chrono>

#include "engine/recording/checkpoint_store.h"
#include "engine/recording/run_source.h"
#include "engine/simulation/simulation.h"

namespace tessera::recording {

/// A run in a file: its model's files, its flags, and checkpoints. A run is deterministic, so the state at any time is
/// the checkpoint before it, replayed. Every member throws FileError.
class SavedRun {
public:
    /// The layout of the tables.
    static constexpr int formatVersion = 1;
    /// The layout of a checkpoint. Those of another version are passed over and the run is replayed from time 0, so
    /// any change to a `transfer` function needs only a new number here.
    static constexpr int stateVersion = 2;

    /// Starts a recording that reaches no time yet. An earlier file is replaced only once the new one is whole.
    static std::unique_ptr<SavedRun> create(const std::filesystem::path& path, const RunSource& source,
                                            std::size_t memoryCap = defaultMemoryCap);
    explicit SavedRun(const std::filesystem::path& path, std::size_t memoryCap = defaultMemoryCap);

    [[nodiscard]] const RunSource& source() const { return source_; }
    void useExtensions(std::shared_ptr<const model::Extensions> extensions) {
        source_.extensions = std::move(extensions);
    }
    /// The run is known up to this time, included.
    [[nodiscard]] Time end() const { return end_; }
    /// Changes the time at which the run is meant to stop.
    void setStop(Time stop);
    /// Says that the run is known up to this time. No checkpoint is needed for that.
    void setEnd(Time end);
    /// Gives a recording that has none yet the checkpoints of the same run, up to a time.
    void copyCheckpoints(CheckpointStore& from, Time last);
    /// Adds one that the run has got since it began.
    void addIntervention(const simulation::Intervention& intervention);

    [[nodiscard]] std::optional<Time> checkpointBy(Time time) const { return store_.latestBy(time); }
    /// Puts a simulation that has not run yet into the state of the last checkpoint at or before `time`, if any.
    void restore(simulation::Simulation& simulation, Time time);

    /// Call after each round. Saves a checkpoint now and then, spending at most about a tenth of the time on that.
    void follow(simulation::Simulation& simulation);
    /// Saves all that is certain of a run that has ended, failed or been interrupted.
    void finish(simulation::Simulation& simulation, Time stop);

private:
    using Clock = std::chrono::steady_clock;

    void readHeader();
    void save(simulation::Simulation& simulation, Time end);

    CheckpointStore store_;
    RunSource source_;
    Time end_;
    bool foreignStates_ = false;
    Clock::time_point nextCheckpoint_ = Clock::now();
};

}  // namespace tessera::recording
