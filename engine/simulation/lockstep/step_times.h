#pragma once

#include "engine/simulation/grid/cell_grid.h"

// Tells where the steps of cells that step together end.
namespace tessera::simulation {

/// The present length of a step in a space with `every`. Throws RunError unless that is above 0.
Time stepLengthOf(const CellGrid& grid);
bool hasConstantStep(const CellGrid& grid);

/// The time of the first row after `time` in any series that the rules read.
Time nextRowAfter(Time time, const model::CellSpaceModel& space);

}  // namespace tessera::simulation
