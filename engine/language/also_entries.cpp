#include "engine/language/also_entries.h"

#include <algorithm>
#include <ranges>

#include "engine/language/linked_modules.h"
#include "engine/language/rule_parser.h"

namespace tessera::language {
namespace {

bool sets(const RuleSyntax& rule, std::string_view port) {
    return std::ranges::count(rule.outputs, port, &AssignmentSyntax::target) > 0;
}

/// Warns if an `also` entry reads the old value of a port that the rule sets. Whoever writes `also : { ~twice := 2 *
/// ~flame; }` probably means the flame that the module's rule gives.
void warnOfOldValues(const RuleSyntax& rule, const RuleSyntax& added, const Reporter& reporter) {
    for (const auto* assignments : {&added.outputs, &added.variables}) {
        for (const SyntaxNode& node :
             *assignments | std::views::transform(&AssignmentSyntax::value) | std::views::join) {
            if (node.kind == SyntaxNode::Kind::Self && !node.name.empty() && sets(rule, node.name)) {
                reporter.warning(node.span,
                                 "this is the port's value from before the module's rule sets it; for the new value, "
                                 "read the name that the module offers for it");
            }
        }
    }
}

void extend(RuleSyntax& rule, const RuleSyntax& added, const Reporter& reporter) {
    for (const AssignmentSyntax& output : added.outputs) {
        if (!output.target.empty() && sets(rule, output.target)) {
            reporter.error(output.span, "the module's rule sets ~" + output.target +
                                            " already; 'also' adds to a rule, and 'replace' changes a part");
        }
    }
    rule.outputs.insert(rule.outputs.end(), added.outputs.begin(), added.outputs.end());
    rule.variables.insert(rule.variables.end(), added.variables.begin(), added.variables.end());
}

}  // namespace

void applyAlsoEntries(std::vector<RuleSyntax>& rules, bool stepping, const Vocabulary& vocabulary,
                      const Reporter& reporter) {
    const LinkedModules& modules = *vocabulary.modules;
    for (const Entry* entry : modules.section.findAll("also")) {
        // The assignments are written as those of a state graph's transition, which may also have a condition.
        const std::vector<Token> tokens = tokenize({entry});
        if (tokens.size() < 3 ||
            std::ranges::count(tokens, "{", &Token::text) != std::ranges::count(tokens, "together", &Token::text) + 1 ||
            std::ranges::count(tokens, ":=", &Token::text) == 0) {
            reporter.error(entry->key.span, "write 'also : { ~port := value; $variable := value; }'");
            continue;
        }
        const auto added = parseGraphEntry(*entry, RuleKind::Transition, vocabulary, reporter);
        const Scope& writer = modules.scopeOf(entry->key.span);
        bool extended = false;
        for (RuleSyntax& rule : rules) {
            const bool ofModule = writer.uses(modules.scopeOf(rule.span));
            if (added && (stepping ? ofModule || &rule == &rules.back() : ofModule && sets(rule, "out"))) {
                if (!stepping) {
                    warnOfOldValues(rule, *added, reporter);
                }
                extend(rule, *added, reporter);
                extended = true;
            }
        }
        if (!extended && !reporter.diagnostics().hasErrors()) {
            reporter.error(entry->key.span,
                           "'also' adds to the rules that set ~out in the modules that are used here, "
                           "but they have no such rule");
        }
    }
}

}  // namespace tessera::language
