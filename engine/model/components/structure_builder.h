#pragma once

#include "engine/model/reading/load_context.h"

// Builds a model's hierarchy: its components, and the couplings between them.
namespace tessera::model {

/// Builds `[top]` and everything under it into the context's model.
void buildStructure(const LoadContext& context);

}  // namespace tessera::model
