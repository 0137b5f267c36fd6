#pragma once

#include "engine/model/expression.h"

// Turns terms of a formula into the interpreter's stack code.
namespace tessera::model {

/// Code that leaves the values of `roots` on the stack, and computes each term that they share once.
/// Without `constants` it has an instruction for every term, as the inspector needs. With them it is as short as can
/// be: it leaves out names, and what is the same everywhere.
Expression lowered(std::shared_ptr<const Formula> formula, std::span<const TermId> roots,
                   const Formula::Constants* constants = nullptr);

/// The same expression in its shortest code, for a run with these numerics.
Expression folded(const Expression& expression, language::Numerics numerics);

}  // namespace tessera::model
