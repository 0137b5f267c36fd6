#pragma once

#include "engine/base/peers.h"
#include "engine/simulation/grid/topology.h"

// Gives the cells of a run their attributes.

namespace tessera::simulation {

/// Adds the attributes to the environment's planes, and the initial values that expressions give. If the space is
/// split, `peers` is not null, and all of them call this together. Throws RuleFault, on every rank if on any.
void setAttributes(const rules::Environment& environment, const Topology& topology, Peers* peers);

}  // namespace tessera::simulation
