#pragma once

#include "engine/model/reading/load_context.h"

// Reads the keys of a cell model that belong to steps, moves and inboxes, and adds the ports and variables that those
// need.
namespace tessera::model {

/// Gives the space its Stepping if it has the key `every`, with a port for each limit of a flux. Call it when the other
/// ports are declared.
void declareSteps(const language::Section& section, const LoadContext& context, CellSpaceModel& space);

/// Reads the `inbox` entries. Call it when the variables have their initial values.
void readInboxes(const language::Section& section, const LoadContext& context, CellSpaceModel& space);

/// Sets what a move carries. `flowing` has the ports with a flux, and `variables` counts the model's own variables.
void readCarried(const language::Section& section, const LoadContext& context, const std::set<std::uint32_t>& flowing,
                 std::size_t variables, CellSpaceModel& space);

}  // namespace tessera::model
