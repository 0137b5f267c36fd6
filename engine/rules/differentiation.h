#pragma once

#include <optional>

#include "engine/rules/environment.h"

// Exact derivatives of expressions, as further expressions that both engines evaluate like any other.
// Conditions, counts, tables and whatever else moves in jumps have the derivative 0.
namespace tessera::rules {

/// How fast the value changes, per second to the power `order`, as ports and variables follow their trends.
/// Throws RuleFault for a plugin's function of something that moves.
model::Expression derivativeInTime(const model::Expression& expression, int order, const Environment& environment);

/// The partial derivative by the cell's own value of `target`, which numbers the ports and then the variables. Throws
/// RuleFault as derivativeInTime does.
model::Expression derivativeByOwn(const model::Expression& expression, std::size_t target,
                                  const Environment& environment);

}  // namespace tessera::rules
