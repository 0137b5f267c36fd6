#pragma once

#include "engine/model/reading/load_context.h"

// Reads the keys `front`, `relief`, `palette` and `inner`.
namespace tessera::model {

/// Sets the roles of a space that has all its ports and attributes. Roles change no result, so a mistake in one is a
/// warning.
void readRoles(const language::Section& section, const LoadContext& context, CellSpaceModel& space);

}  // namespace tessera::model
