#pragma once

#include "engine/model/reading/load_context.h"

// Warns where a model that CD++ could run gets another result in Tessera, so that its user learns why an old result
// does not come back. docs/cdpp.md lists the differences.
namespace tessera::model {

/// True if a cell model has all the keys that CD++ demands, and none that shows that its author knows Tessera.
bool isWrittenForCdpp(const language::Section& section);
/// Gives the warnings. Call it on a model that has all its components and links.
void warnOfDifferences(const LoadContext& context);

}  // namespace tessera::model
