#pragma once

#include "engine/simulation/core/run_context.h"
#include "engine/simulation/grid/topology.h"

// Sets up the memory of a cell space, and fills it with the initial values.
namespace tessera::simulation {

/// The layout of a space. Fails the run if the space would not fit in this machine's memory.
rules::CellLayout checkedLayout(const model::CellSpaceModel& space, RunContext& context);

/// Makes a plane with these initial values in the cells that the layout owns, and `?` around them.
rules::Plane makePlane(const model::InitialValues& initial, const rules::CellLayout& layout);

/// Overwrites the plane with the initial values that come from rasters, single cells and a map.
void writeGivenValues(const model::InitialValues& initial, const rules::CellLayout& layout, rules::Plane& plane);

/// The ports and variables of a space at time 0, except for values that expressions give, which setAttributes adds.
rules::CellPlanes initialPlanes(const model::CellSpaceModel& space, const rules::CellLayout& layout,
                                const Topology& topology);

/// The value with which all cells start, if there is one.
std::optional<double> commonValueOf(const model::InitialValues& initial);

}  // namespace tessera::simulation
