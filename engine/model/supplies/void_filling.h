// The filling of holes in a raster that a module needs whole.
#pragma once

#include "engine/language/linked_modules.h"
#include "engine/model/cell_space_model.h"

namespace tessera::model {

/// Fills the cells of an input's attribute that have no value and do not reach the border of the map, if the input's
/// `data` says `filled`. Each gets the mean of its neighbours, from the rim of its void inwards. Gives a warning if it
/// does.
void fillVoids(const language::BoundInput& bound, CellSpaceModel& space, const language::Reporter& reporter);

}  // namespace tessera::model
