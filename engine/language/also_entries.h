#pragma once

#include <vector>

#include "engine/language/syntax.h"
#include "engine/language/vocabulary.h"

// The key `also`, with which the user of a module adds assignments to its rules.
namespace tessera::language {

/// Adds the assignments of each `also` to those rules of its writer's modules that set `out`. `rules` are those of the
/// linked cell model, and `vocabulary` has its lets.
void applyAlsoEntries(std::vector<RuleSyntax>& rules, const Vocabulary& vocabulary, const Reporter& reporter);

}  // namespace tessera::language
