#pragma once

#include "engine/model/load_context.h"

namespace tessera::model {

/// Builds `[top]` and everything under it into the context's model.
void buildStructure(const LoadContext& context);

}  // namespace tessera::model
