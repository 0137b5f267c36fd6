#pragma once

#include "engine/model/reading/load_context.h"

// Reads the key `states`.
namespace tessera::model {

/// Gives the space its named states. readRoles() checks later that their ports and attributes exist.
void readStates(const language::Section& section, const LoadContext& context, CellSpaceModel& space);

}  // namespace tessera::model
