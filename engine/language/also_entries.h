#pragma once

#include <vector>

#include "engine/language/syntax.h"
#include "engine/language/vocabulary.h"

// The key `also`, with which the user of a module adds assignments to its rules.
namespace tessera::language {

/// Adds the assignments of each `also` to those rules of its writer's modules that set `out`. `rules` are those of the
/// linked cell model, and `vocabulary` has its lets.
/// If the cells are `stepping`, it adds them to all the `next` rules of the modules, and to the last rule.
void applyAlsoEntries(std::vector<RuleSyntax>& rules, bool stepping, const Vocabulary& vocabulary,
                      const Reporter& reporter);

}  // namespace tessera::language
