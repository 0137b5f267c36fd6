#pragma once

#include <memory>

#include "engine/recording/frame.h"
#include "engine/recording/series.h"
#include "engine/simulation/simulation.h"

namespace tessera::recording {

/// The series of one cell from time 0, however late in a run the cell is chosen: what was missed is replayed.
class CellHistory {
public:
    /// `live` outlives the history.
    CellHistory(const simulation::Simulation& live, const CellPort& cell);

    /// Call before each round of the live run with its time, and with any other time that is shown.
    void approach(Time time) { trace(live_, time, recent_); }
    /// Call after each round of the live run.
    void follow() { sample(live_, recent_); }
    /// True until the replay has reached the point at which the cell was chosen.
    [[nodiscard]] bool replaying() const { return replay_ != nullptr; }
    /// Replays one round.
    void replay();

    [[nodiscard]] const CellPort& cell() const { return cell_; }
    /// While replaying, only the part that is replayed so far.
    [[nodiscard]] const Series& series() const { return replaying() ? past_ : recent_; }

private:
    void trace(const simulation::Simulation& simulation, Time time, Series& series) const;
    void sample(const simulation::Simulation& simulation, Series& series) const;

    const simulation::Simulation& live_;
    CellPort cell_;
    std::uint64_t missedRounds_;
    std::unique_ptr<simulation::Simulation> replay_;
    Series past_;
    Series recent_;
};

}  // namespace tessera::recording
