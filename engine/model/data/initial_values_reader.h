#pragma once

#include "engine/model/reading/load_context.h"

// Reads what the cells of a space hold at time 0.
namespace tessera::model {

/// Sets the initial values of the cells and their variables, in a space that has its shape, arithmetic and variables.
void readInitialValues(const language::Section& section, const LoadContext& context, CellSpaceModel& space);

void roundToSinglePrecision(InitialValues& values);

}  // namespace tessera::model
