#pragma once

#include "engine/language/linked_modules.h"
#include "engine/model/cell_space_model.h"

// Reports which classes occur in a raster, by the names in the table that goes with it.
namespace tessera::model {

/// If the input is a raster of codes, notes in its Supply which rows of its table occur, and which codes have no row.
void reportClasses(const language::BoundInput& bound, const language::LinkedModules& modules, CellSpaceModel& space);

}  // namespace tessera::model
