#pragma once

#include "engine/model/reading/load_context.h"

// Checks the sections that take no part in a model.
namespace tessera::model {

/// Warns of the sections of the model's own file that nothing uses, and of the mistakes in them. Call it once the
/// model is built without errors.
void warnOfUnusedSections(const LoadContext& context);

}  // namespace tessera::model
