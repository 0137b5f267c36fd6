#pragma once

#include "engine/language/linked_modules.h"
#include "engine/model/cell_space_model.h"

// Tells which classes a raster has, by the names in the table that goes with it.
namespace tessera::model {

/// If the input is a raster of codes, notes in its supply which rows of its table those are, and which have none.
void reportClasses(const language::BoundInput& bound, const language::LinkedModules& modules, CellSpaceModel& space);

}  // namespace tessera::model
