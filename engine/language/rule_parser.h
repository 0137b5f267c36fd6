#pragma once

#include <vector>

#include "engine/language/sections.h"
#include "engine/language/syntax.h"

namespace tessera::language {

/// Parses the `rule` entries of a section. A broken rule is reported and left out, and parsing goes on.
std::vector<RuleSyntax> parseRules(const Section& section, const Reporter& reporter);

}  // namespace tessera::language
