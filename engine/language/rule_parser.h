#pragma once

#include <vector>

#include "engine/language/parameters.h"
#include "engine/language/syntax.h"

namespace tessera::language {

/// The key that a section's rules stand under.
enum class RuleKind : std::uint8_t { Rule, Derivative };

/// Parses the rules of a section. A broken rule is reported and left out, and parsing goes on.
std::vector<RuleSyntax> parseRules(const Section& section, RuleKind kind, const Parameters& parameters,
                                   const Reporter& reporter);

}  // namespace tessera::language
