#pragma once

#include "engine/model/expression.h"

// Turns terms of a formula into the interpreter's stack code.
namespace tessera::model {

/// Makes code that leaves the values of `roots` on the stack, and computes each shared term once. Without `constants`
/// the code has an instruction for every term, as the inspector needs. With them it is as short as possible: it leaves
/// out names, and does not compute constant terms.
Expression lowered(std::shared_ptr<const Formula> formula, std::span<const TermId> roots,
                   const Formula::Constants* constants = nullptr);

/// Returns the expression with its shortest code, for a run with these numerics.
Expression folded(const Expression& expression, language::Numerics numerics);

}  // namespace tessera::model
