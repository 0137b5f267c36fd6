#pragma once

#include <span>

#include "engine/language/functions.h"
#include "engine/language/parameters.h"

namespace tessera::language {

class Definitions;

/// What rules can name besides the built-in functions and constants.
struct Vocabulary {
    const Parameters& parameters;
    /// From plugins, with names in lower case.
    std::span<const Function* const> functions;
    /// `[3]` is a neighbour and not a tuple of one element.
    bool numberedNeighbours = false;
    /// The model's functions, and the `let`s of the section. Either may be null.
    Definitions* defined = nullptr;
    Definitions* lets = nullptr;
};

}  // namespace tessera::language
