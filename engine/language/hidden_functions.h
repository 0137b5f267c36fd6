#pragma once

#include "engine/language/sections.h"

// Checks for clashes between a model's functions and those of the files that it includes, which share one set of names.
namespace tessera::language {

/// Warns of each function that hides a function which an included file calls, and so changes what that file computes.
void warnOfHiddenFunctions(const Sections& sections, const Reporter& reporter);

}  // namespace tessera::language
