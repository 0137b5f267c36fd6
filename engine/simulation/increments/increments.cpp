#include "engine/simulation/increments/increments.h"

#include "engine/base/instructions.h"
#include "engine/simulation/grid/plane_sums.h"

namespace tessera::simulation {

using rules::Slot;

namespace {

/// The lag that remains after a cell emits: a debt below its floor, or what rounding has left.
double lagAfter(double present, double lag, double emitted) {
    const double rest = lag - (emitted - present);
    return std::abs(rest) < nearlyInfinite ? rest : 0;
}

/// The bits of a value, made the same for equal numbers and for any two values that are `?`.
std::int64_t bitsOf(double value) {
    constexpr auto infinity = std::bit_cast<std::int64_t>(std::numeric_limits<double>::infinity());
    const auto bits = std::bit_cast<std::int64_t>(value + 0.0);
    return (bits & INT64_MAX) > infinity ? INT64_MAX : bits;
}

/// Moves the lags of adjacent cells into their emitted values, and returns how many of those have changed.
TESSERA_FOR_WIDEST_VECTORS std::size_t moveLags(double* __restrict present, double* __restrict lags, std::size_t count,
                                                double floor) {
    std::size_t changed = 0;
    for (std::size_t i = 0; i < count; ++i) {
        const double before = present[i];
        const double after = withFloor(before + lags[i], before, floor);
        changed += bitsOf(before) != bitsOf(after) ? 1 : 0;
        lags[i] = lagAfter(before, lags[i], after);
        present[i] = after;
    }
    return changed;
}

}  // namespace

Increments::Increments(CellGrid& cellGrid, CommonStep step)
    : grid(cellGrid),
      map(grid, std::move(step)),
      lags(map.blankPlanes()),
      rates(map.blankPlanes()),
      moving(grid.layout),
      timed(grid.layout),
      disturbed(grid.layout),
      dependsOnTime(std::ranges::any_of(map.step.lists, &model::RuleList::dependsOnTime)),
      revived_(map.size(), CellSet(grid.layout)),
      evaluated_(grid.layout) {
    for (const std::uint32_t target : map.step.targets) {
        floors_.push_back(grid.model.steps && grid.model.steps->limits.contains(target) ? 0 : -HUGE_VAL);
    }
}

void Increments::evaluateRates() {
    evaluated_.become(disturbed);
    disturbed.clear();
    map.addDependents(evaluated_);
    evaluated_ |= timed;
    map.setTime(clock.seen, clock.length);
    map.apply(evaluated_, rates, {MapJob::Kind::Increment}, true);
    moving -= evaluated_;
    for (std::size_t place = 0; place < map.size(); ++place) {
        moving.add(map.changed(place), evaluated_.span);
        revived_[place].clear();
        map.changed(place).forEachRun(evaluated_.span, [&](std::size_t first, std::size_t count) {
            const rules::Plane& present = map.present(place);
            for (std::size_t cell = countNotFinite({&present[first], count}) > 0 ? first : first + count;
                 cell < first + count; ++cell) {
                if (!std::isfinite(present[cell])) {
                    revived_[place].add(static_cast<Slot>(cell));
                }
            }
        });
        map.changed(place).clear(evaluated_.span);
    }
    if (const auto& steps = grid.model.steps; steps && steps->clock) {
        timed.clear();
        evaluated_.forEach(
            [&, &times = grid.planes.variables[*steps->clock], now = clock.seen.milliseconds()](Slot cell) {
                if (times[cell] == now) {
                    timed.add(cell);
                }
            });
    } else if (dependsOnTime) {
        // An ordinary rule is evaluated only when a neighbour has changed.
        map.widen(timed.become(moving));
    }
}

void Increments::emit(std::size_t place, Slot cell, double value) {
    const double before = std::exchange(map.present(place)[cell], value);
    if (!map.isPort(place) || isSameValue(before, value)) {
        return;
    }
    ++grid.context.statistics.outputs;
    grid.context.statistics.activity += grid.context.settings.measureActivity ? variation(before, value) : 0;
    if (grid.feed.outputsWanted()) {
        grid.feed.add(cell, map.step.targets[place], value);
    }
}

void Increments::emitLag(std::size_t place, Slot cell) {
    const double before = map.present(place)[cell];
    const double after = withFloor(before + lags[place][cell], before, floorOf(place));
    lags[place][cell] = lagAfter(before, lags[place][cell], after);
    emit(place, cell, after);
}

void Increments::emitLags(const CellSet& cells) {
    const bool isObserved = grid.feed.outputsWanted() || grid.context.settings.measureActivity;
    for (std::size_t place = 0; place < map.size(); ++place) {
        if (isObserved) {
            cells.forEach([&](Slot cell) { emitLag(place, cell); });
            continue;
        }
        cells.forEachRun([&](std::size_t first, std::size_t count) {
            const std::size_t changed =
                moveLags(&map.present(place)[first], &lags[place][first], count, floorOf(place));
            grid.context.statistics.outputs += map.isPort(place) ? changed : 0;
        });
    }
    noteChanges(cells);
}

void Increments::noteChanges(const CellSet& cells) {
    disturbed |= cells;
    noteLags(cells);
}

void Increments::noteLags(const CellSet& cells) {
    std::ranges::for_each(staleSets, [&](CellSet* stale) { *stale |= cells; });
}

void Increments::transfer(StateArchive& archive) {
    clock.transfer(archive);
    archive.array(lags);
    archive.array(rates);
    for (CellSet* set : {&moving, &timed, &disturbed}) {
        set->transfer(archive, grid.topology.cells());
    }
    for (std::size_t i = 0; archive.loading() && i < staleSets.size(); ++i) {
        staleSets[i]->add(grid.topology.cells(), grid.topology.cells().whole());
    }
}

}  // namespace tessera::simulation
