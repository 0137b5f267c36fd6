#pragma once

#include "engine/model/cell_space_model.h"

// Decides when, among the attributes, each expression for initial values is evaluated.
namespace tessera::model {

/// Places each initial expression of a compiled space after the attributes that it reads. Reports any initial
/// expression or attribute that reads a port whose initial value is not computed yet.
void orderInitialExpressions(CellSpaceModel& space, const language::Reporter& reporter);

}  // namespace tessera::model
