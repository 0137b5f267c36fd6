#pragma once

#include "engine/language/module.h"

// Reads what a module says of the data for its inputs.
namespace tessera::language {

/// Gives the module's inputs what its `data` and `vector` entries say of them.
void readDataEntries(Module& module, const Reporter& reporter);

}  // namespace tessera::language
