#pragma once

#include "engine/base/peers.h"
#include "engine/simulation/grid/topology.h"

// Gives the cells of a run their attributes.

namespace tessera::simulation {

/// Receives warnings about the data of an attribute.
using AttributeWarner = std::function<void(const model::Attribute&, const std::string&)>;

/// Adds the attributes to the environment's planes, and the initial values that expressions give. If the space is
/// split, `peers` is not null, and all ranks call this together. Throws RuleFault, on every rank if on any.
void setAttributes(const rules::Environment& environment, const Topology& topology, Peers* peers,
                   const AttributeWarner& warn);

/// Updates the planes of the attributes whose data have a row or a field at the environment's time. Ranks call it
/// together, and it throws, as with setAttributes.
void changeAttributes(const rules::Environment& environment, const Topology& topology, Peers* peers,
                      const AttributeWarner& warn);

/// When an attribute of the space next changes after a time.
Time nextChangeOfAttributes(const model::CellSpaceModel& space, Time after);

}  // namespace tessera::simulation
