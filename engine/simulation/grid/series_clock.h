#pragma once

#include "engine/simulation/grid/topology.h"
#include "engine/simulation/grid/zone_dispatcher.h"

namespace tessera::simulation {

/// Tells when the next row of a series begins, and which cells read that series.
class SeriesClock {
public:
    SeriesClock(const model::CellSpaceModel& space, const Topology& topology, const ZoneDispatcher& zones);

    [[nodiscard]] Time nextTime() const { return next_; }
    /// Returns the cells whose local rules read a series that has a row at nextTime(), and moves on. Call it at that
    /// time.
    Bits expire();
    /// The cells whose local rules read a series that has a row at this time. Nothing if no cell reads any series.
    [[nodiscard]] std::optional<Bits> readersAt(Time time) const;
    /// Moves the clock past all rows up to `time`.
    void skipTo(Time time);

private:
    std::map<const model::Table*, Bits> readers_;
    Time next_;
};

}  // namespace tessera::simulation
