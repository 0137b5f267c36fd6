#pragma once

#include "engine/rules/interpreter.h"

// Makes expressions shorter for the interpreter. The model keeps them whole, for the inspector.

namespace tessera::rules {

/// The expression with all that is the same in every cell and at every time worked out, and without the instructions
/// that only give names.
model::Expression folded(const model::Expression& expression, Interpreter& interpreter);

}  // namespace tessera::rules
