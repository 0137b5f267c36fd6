#pragma once

#include "engine/language/module.h"

// Reads what a module says of the data for its inputs.
namespace tessera::language {

/// Fills in the InputData of the module's inputs from its `data` and `vector` entries.
void readDataEntries(Module& module, const Reporter& reporter);

}  // namespace tessera::language
