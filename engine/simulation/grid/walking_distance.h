#pragma once

#include "engine/simulation/grid/topology.h"

// Finds the shortest ways from neighbour to neighbour, for the attributes that are walking distances.
namespace tessera::simulation {

/// Gives each passable cell of this process the length of its shortest way to a slot that has a distance already, with
/// that distance added. It is `?` where there is no way. A step is as long as `distance(n)` or, in a graph without
/// places, `weight(n)`. True if any distance has changed.
bool shortenWalks(const rules::Environment& environment, const Topology& topology, const rules::Plane& passable,
                  rules::Plane& distances);

}  // namespace tessera::simulation
