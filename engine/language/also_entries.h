#pragma once

#include <vector>

#include "engine/language/syntax.h"
#include "engine/language/vocabulary.h"

// The key `also`, with which the user of a module adds assignments to its rules.
namespace tessera::language {

/// Adds the assignments of each `also` entry to the rules that set `out` in the modules that the entry's author uses.
/// `rules` are the linked cell model's rules, and `vocabulary` has its lets. If the cells are `stepping`, the
/// assignments go into all the `next` rules of the modules, and into the last rule.
void applyAlsoEntries(std::vector<RuleSyntax>& rules, bool stepping, const Vocabulary& vocabulary,
                      const Reporter& reporter);

}  // namespace tessera::language
