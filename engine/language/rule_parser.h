#pragma once

#include <optional>
#include <vector>

#include "engine/language/syntax.h"
#include "engine/language/vocabulary.h"

// Parses the text of rules, and of the entries of state graphs, into syntax trees.
namespace tessera::language {

/// Lifetime and Transition are parts of a state graph: a lifetime is a rule's delay, and a transition has no delay.
/// Next is a rule of cells that step together, which has no delay either.
enum class RuleKind : std::uint8_t { Rule, Derivative, Lifetime, Transition, Next };

/// Parses the rules of a section, with its `let`s. A broken rule is reported and left out, and parsing goes on. `next`
/// rules are followed by an added rule that always holds and sets nothing.
std::vector<RuleSyntax> parseRules(const Section& section, RuleKind kind, const Vocabulary& vocabulary,
                                   const Reporter& reporter);

/// Parses a lifetime, or a transition's `[{ condition }] [{ assignments }]`. Reports a mistake and returns nothing.
std::optional<RuleSyntax> parseGraphEntry(const Entry& entry, RuleKind kind, const Vocabulary& vocabulary,
                                          const Reporter& reporter);

/// Parses an entry that is one `{ expression }`. If it has a mistake, reports that and returns nothing.
std::optional<ExpressionSyntax> parseBraced(const Entry& entry, Type type, const Vocabulary& vocabulary,
                                            const Reporter& reporter);

}  // namespace tessera::language
