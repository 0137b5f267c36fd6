#pragma once

#include "engine/model/reading/load_context.h"

// Reads the key `states`.
namespace tessera::model {

/// Gives the space its named states. That their ports and attributes exist is checked later, by readRoles.
void readStates(const language::Section& section, const LoadContext& context, CellSpaceModel& space);

}  // namespace tessera::model
