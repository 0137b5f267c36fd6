#include "engine/simulation/increments/exact_planes.h"

#include "engine/simulation/grid/plane_sums.h"

namespace tessera::simulation {

ExactPlanes::ExactPlanes(Increments& cells)
    : cells_(cells), places_(cells.grid.model.ports.size()), stale_(cells.grid.layout) {
    for (std::size_t place = 0; place < cells.map.size() && cells.map.isPort(place); ++place) {
        places_[cells.map.step.targets[place]] = place;
    }
    stale_.add(cells.grid.topology.cells(), cells.grid.topology.cells().whole());
    cells.staleSets.push_back(&stale_);
}

double ExactPlanes::value(std::size_t port, rules::Slot cell, Time time) const {
    const double emitted = cells_.grid.planes.emitted[port][cell];
    const std::optional<std::size_t> place = places_[port];
    if (!place) {
        return emitted;
    }
    const double exact = emitted + (cells_.lags[*place][cell] + method_->gainOf(*place, cell, time));
    return withFloor(exact, emitted, cells_.floorOf(*place));
}

void ExactPlanes::copyRow(std::size_t port, rules::Slot first, Time time, std::span<double> values) const {
    const double* emitted = &cells_.grid.planes.emitted[port][first];
    const std::optional<std::size_t> place = places_[port];
    if (!place) {
        std::copy_n(emitted, values.size(), values.begin());
        return;
    }
    update(time);
    std::transform(
        emitted, emitted + values.size(), &planes_.emitted[port][first], values.begin(),
        [floor = cells_.floorOf(*place)](double shown, double exact) { return withFloor(exact, shown, floor); });
}

rules::CellPlanes& ExactPlanes::planes() const {
    if (gains_.empty()) {
        planes_ = cells_.grid.planes;
        gains_ = cells_.map.blankPlanes();
    }
    return planes_;
}

void ExactPlanes::update(Time time) const {
    time = cells_.clock.lastBy(time);
    if (std::exchange(time_, time) == time) {
        return;
    }
    CellGrid& grid = cells_.grid;
    const StepMap& map = cells_.map;
    method_->addChanging(stale_);
    planes();
    stale_.forEachRun([&](std::size_t first, std::size_t count) {
        for (std::size_t place = 0; place < map.size(); ++place) {
            std::copy_n(&cells_.lags[place][first], count, &gains_[place][first]);
        }
    });
    method_->addGains(gains_, time);
    stale_.forEachRun([&](std::size_t first, std::size_t count) {
        // What comes from outside may set a port or a variable that no rule changes.
        for (const auto& [from, to] :
             {std::pair{&grid.planes.emitted, &planes_.emitted}, {&grid.planes.variables, &planes_.variables}}) {
            for (std::size_t i = 0; i < from->size(); ++i) {
                std::copy_n(&(*from)[i][first], count, &(*to)[i][first]);
            }
        }
        for (std::size_t place = 0; place < map.size(); ++place) {
            addMultiple(&map.planeIn(planes_, place)[first], 1, &gains_[place][first], count);
        }
    });
    std::ranges::for_each(planes_.emitted,
                          [&](rules::Plane& plane) { grid.topology.refreshImages(plane, stale_.span); });
    if (grid.emitters) {
        grid.emitters->add(stale_.bits, stale_.span);
    }
    stale_.clear();
    method_->addChanging(stale_);
}

void ExactPlanes::shareGhosts() {
    CellGrid& grid = cells_.grid;
    grid.planes.emitted.swap(planes().emitted);
    grid.ghosts->share(grid.topology.cells());
    grid.planes.emitted.swap(planes_.emitted);
}

}  // namespace tessera::simulation
