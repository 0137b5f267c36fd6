#pragma once

#include <chrono>

#include "engine/recording/saved/checkpoint_store.h"
#include "engine/simulation/simulation.h"

namespace tessera::recording {

/// Makes seeking quick in a run that is not being saved, by keeping its checkpoints in a temporary file. The replays of
/// one thread can share them.
class RunMemory {
public:
    [[nodiscard]] std::optional<Time> checkpointBy(Time time) const {
        return store_ ? store_->latestBy(time) : std::nullopt;
    }
    /// Puts a simulation that has not run yet into the state of a checkpoint. Throws FileError.
    void restore(simulation::Simulation& simulation, Time checkpoint);
    /// Call after each round. Saves a checkpoint now and then, spending at most about a tenth of the time on that.
    void follow(simulation::Simulation& simulation);
    /// The store of checkpoints, or null if there is no checkpoint.
    [[nodiscard]] CheckpointStore* store() { return store_ ? &*store_ : nullptr; }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds leastPause{100};

    std::optional<CheckpointStore> store_;
    Time latest_;
    Clock::time_point next_ = Clock::now() + leastPause;
};

}  // namespace tessera::recording
