#pragma once

#include "engine/model/load_context.h"

namespace tessera::model {

/// Sets the initial values of the cells and their variables, in a space that has its shape, arithmetic and variables.
void readInitialValues(const language::Section& section, const LoadContext& context, CellSpaceModel& space);

void roundToSinglePrecision(InitialValues& values);

}  // namespace tessera::model
