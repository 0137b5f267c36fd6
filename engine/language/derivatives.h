#pragma once

#include <array>
#include <optional>

#include "engine/language/functions.h"

// The derivatives of the built-in functions, for the integrators that differentiate rules.
namespace tessera::language {

/// The partial derivatives of a pure function by its first and second argument, as postfix text. `x` and `y` are the
/// arguments and `f` the result; `<` compares, and `if` chooses. Returns nothing for an unknown function.
std::optional<std::array<std::string_view, 2>> partialDerivatives(const Function& function, bool cdpp);

}  // namespace tessera::language
