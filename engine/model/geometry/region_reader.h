#pragma once

#include "engine/language/sections.h"
#include "engine/model/cell_space_model.h"

// Reads the parts of a space over which measures can go.
namespace tessera::model {

/// Gives the space the regions of the key `region`, and one for each of its rule lists.
void readRegions(const language::Section& section, const language::Reporter& reporter, CellSpaceModel& space);

}  // namespace tessera::model
