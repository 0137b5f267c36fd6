#include "engine/simulation/leaps/stiffness.h"

#include "engine/simulation/grid/plane_sums.h"

namespace tessera::simulation {

namespace {

/// 1 or -1, as if at random.
double signOf(std::uint64_t cell, std::size_t place) {
    constexpr std::uint64_t odd = 0x9E3779B97F4A7C15;
    std::uint64_t bits = (cell + (std::uint64_t{place} << 40)) * odd;
    bits = (bits ^ bits >> 32) * odd;
    return bits >> 63 != 0 ? 1 : -1;
}

}  // namespace

double estimateStiffness(Increments& cells, const CellSet& moving, Mirror& mirror, StepMap::Planes& scratch,
                         std::span<const double> quanta) {
    constexpr double margin = 1.2;
    // The size of the disturbance, in quanta: small enough for the rules to be linear, and far above their rounding.
    constexpr double nudge = 1e-3;
    StepMap& map = cells.map;
    for (std::size_t place = 0; place < map.size(); ++place) {
        moving.forEach([&](rules::Slot cell) {
            scratch[place][cell] = quanta[place] * signOf(cells.grid.layout.cellOf(cell).value, place);
        });
    }
    double size = 1;
    double growth = 0;
    for (int iteration = 0; iteration < iterationsOfEstimate && size > 0; ++iteration) {
        mirror.update();
        mirror.stale |= moving;
        for (std::size_t place = 0; place < map.size(); ++place) {
            moving.forEachRun([&](std::size_t first, std::size_t count) {
                addMultiple(&mirror.planes[place][first], nudge / size, &scratch[place][first], count);
            });
        }
        map.swapIn(mirror.planes, moving.span);
        map.apply(moving, scratch, {MapJob::Kind::Increment}, false);
        map.swapIn(mirror.planes, {});
        size = 0;
        for (std::size_t place = 0; place < map.size(); ++place) {
            map.changed(place).clear(moving.span);
            moving.forEachRun([&](std::size_t first, std::size_t count) {
                addMultiple(&scratch[place][first], -1, &cells.rates[place][first], count);
                size = std::max(size, largestFinite(&scratch[place][first], count, 0) / quanta[place]);
            });
        }
        size = cells.grid.greatestOfRanks(size);
        growth = size / nudge;
    }
    map.limit(moving);
    return map.takeTrouble() ? greatestStiffness : std::min(margin * growth, greatestStiffness);
}

}  // namespace tessera::simulation
