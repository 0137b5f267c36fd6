#pragma once

#include "engine/language/expanded_text.h"
#include "engine/model/expression.h"

// Finds rules that can never fire, without running the model.
namespace tessera::model {

/// Warns of rules that can never fire: their condition contradicts itself, or an earlier rule holds whenever it does.
/// It looks only at the terms that `and` joins, so it finds the usual slips and proves nothing about the other rules.
void warnOfUnreachableRules(const RuleList& list, const language::Reporter& reporter,
                            double tolerance = defaultTolerance);

}  // namespace tessera::model
