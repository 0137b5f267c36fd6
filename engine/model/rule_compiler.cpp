#include "engine/model/rule_compiler.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/language/rule_parser.h"
#include "engine/model/expression_resolver.h"
#include "engine/model/key_reader.h"
#include "engine/model/keys.h"

namespace tessera::model {
namespace {

using language::SyntaxNode;

bool hasTuples(const language::ExpressionSyntax& expression) {
    return std::ranges::any_of(expression, [](const SyntaxNode& node) {
        return node.kind == SyntaxNode::Kind::Tuple || node.kind == SyntaxNode::Kind::Element;
    });
}

bool ruleHasTuples(const language::RuleSyntax& rule) {
    return hasTuples(rule.condition) || hasTuples(rule.delay) ||
           std::ranges::any_of(rule.outputs, hasTuples, &language::AssignmentSyntax::value) ||
           std::ranges::any_of(rule.variables, hasTuples, &language::AssignmentSyntax::value);
}

}  // namespace

std::size_t RuleCompiler::request(const language::Word& name, Use use) {
    const auto [known, added] = indices_.try_emplace({name.text, use}, requests_.size());
    if (!added) {
        return known->second;
    }
    const language::Section* section = context_.requireSection(name);
    Request& request = requests_.emplace_back(Request{section != nullptr ? section->name : name, use, {}});
    std::set<const language::Section*> visited;
    while (section != nullptr && visited.insert(section).second) {
        const KeyReader keys(*section, context_.reporter);
        // One section may be both a cell model and its rules.
        if (section->name.text != space_.name) {
            keys.checkKeys(ruleKeys);
        }
        if (use == Use::Local || !keys.word("else")) {
            keys.require("rule", "a result, a delay and a condition, such as 'rule : 1 100 { (0,0) = 0 }'");
        }
        std::ranges::move(language::parseRules(*section, context_.reporter), std::back_inserter(request.rules));
        const auto next = use == Use::Input ? keys.word("else") : std::nullopt;
        section = next ? context_.requireSection(*next) : nullptr;
    }
    return known->second;
}

bool RuleCompiler::useTuples() const {
    return std::ranges::any_of(
        requests_, [](const Request& request) { return std::ranges::any_of(request.rules, ruleHasTuples); });
}

void RuleCompiler::compile() {
    ExpressionResolver resolver(space_, context_.reporter);
    for (const Request& request : requests_) {
        RuleList list{request.name.text, request.name.span, {}, false};
        for (const language::RuleSyntax& syntax : request.rules) {
            list.rules.push_back(resolver.resolve(syntax, request.use == Use::Input));
            list.hasRandomCondition = list.hasRandomCondition || list.rules.back().condition.random;
        }
        space_.ruleLists.push_back(std::move(list));
    }
}

}  // namespace tessera::model
