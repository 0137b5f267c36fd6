#pragma once

#include "engine/language/sections.h"

// A check of the models that include files of functions, whose names they share.
namespace tessera::language {

/// Warns of each function that takes the place of one which an included file calls, and so changes what that computes.
void warnOfHiddenFunctions(const Sections& sections, const Reporter& reporter);

}  // namespace tessera::language
