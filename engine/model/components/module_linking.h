#pragma once

#include "engine/model/reading/load_context.h"

// The steps of loading a cell model that uses modules.
namespace tessera::model {

/// Links the modules that a cell model's section uses, and keeps the result in the model. Returns null if it uses none.
const language::LinkedModules* linkModulesOf(const language::Section& section, const LoadContext& context);

/// Checks what can be checked only in the built space: that each input has a value of its kind and within its range,
/// and that some cell follows the modules' rules.
void checkModulesIn(CellSpaceModel& space, const LoadContext& context);

}  // namespace tessera::model
