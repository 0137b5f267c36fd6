#pragma once

#include "engine/model/reading/load_context.h"

// Compiles the measures of a model, its stop conditions and the lengths of its steps.
namespace tessera::model {

/// Gives the declared quantities their expressions and their order, and marks those that the run has to follow. Call it
/// when all components are built.
void compileMeasures(const LoadContext& context);

}  // namespace tessera::model
