#pragma once

#include "engine/simulation/increments/increments.h"

namespace tessera::simulation {

/// A second set of planes that a pass can write into and swap in, since outside the pass they hold the emitted values.
class Mirror {
public:
    explicit Mirror(Increments& cells) : stale(cells.grid.layout), cells_(cells) { cells.staleSets.push_back(&stale); }
    Mirror(const Mirror&) = delete;
    Mirror& operator=(const Mirror&) = delete;

    /// Brings the planes up to date with the emitted values.
    void update() {
        const StepMap& map = cells_.map;
        for (std::size_t place = 0; place < map.size(); ++place) {
            if (planes.size() == place) {
                planes.push_back(map.present(place));
                continue;
            }
            stale.forEachRun([&](std::size_t first, std::size_t count) {
                std::copy_n(&map.present(place)[first], count, &planes[place][first]);
            });
            map.grid.topology.refreshImages(planes[place], stale.span);
        }
        stale.clear();
    }

    /// A plane for each target; empty until the first update().
    StepMap::Planes planes;
    /// The cells in which the planes may differ from the emitted values.
    CellSet stale;

private:
    Increments& cells_;
};

}  // namespace tessera::simulation
