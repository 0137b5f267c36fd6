#pragma once

#include "engine/recording/playback/frame.h"
#include "engine/simulation/simulation.h"

namespace tessera::remote {

// Collects cell values and counts from a run that is split over several MPI processes (ranks). All ranks make the same
// call, and only the root gets the answer.

/// The value of one port of one cell. A tuple gives its first element.
double gatherValue(const simulation::Simulation& simulation, const recording::CellPort& where, Time time);
/// The values of a layer's cells, in the order of a frame.
std::vector<double> gatherLayer(const simulation::Simulation& simulation, const recording::Layer& layer, Time time);
std::vector<std::uint64_t> gatherFirings(const simulation::Simulation& simulation);

}  // namespace tessera::remote
