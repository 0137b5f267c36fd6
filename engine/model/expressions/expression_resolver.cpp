#include "engine/model/expressions/expression_resolver.h"

#include "engine/model/expressions/lowering.h"

namespace tessera::model {

Rule ExpressionResolver::resolve(const language::RuleSyntax& syntax, bool inputFunction) {
    names_.inputFunction = inputFunction;
    names_.attributesSet = space_.attributes.size();
    Rule rule{syntax.span, expander_.expand(syntax.condition), expression(expander_.next(syntax.delay)), {}, {}};
    for (const language::AssignmentSyntax& variable : syntax.variables) {
        Assignment resolved = assignment(variable, false);
        if (space_.continuous && resolved.target) {
            *resolved.target += static_cast<std::uint32_t>(space_.ports.size());
        } else if (resolved.target) {
            expander_.assign(*resolved.target, resolved.value.root);
        }
        (space_.continuous ? rule.outputs : rule.variables).push_back(std::move(resolved));
    }
    for (const language::AssignmentSyntax& output : syntax.outputs) {
        rule.outputs.push_back(assignment(output, true));
    }
    if (!space_.comparedPorts.empty()) {
        std::ranges::stable_partition(rule.outputs, [this](const Assignment& output) {
            return !output.target || !space_.comparedPorts.contains(*output.target);
        });
    }
    const double delay = rule.delay.term().literal().value_or(1);
    if (delay > 0 && delay < 1 && space_.arithmetic == Arithmetic::Cdpp) {
        reporter_.warning(rule.delay.span(),
                          "this delay is cut to 0 ms, as in CD++; 'arithmetic : standard' keeps fractions",
                          standardArithmetic(space_));
    } else if (!(delay >= 0)) {
        reporter_.warning(rule.delay.span(), "a delay must be 0 or more; the run stops if this rule changes a cell");
    }
    return rule;
}

Expression ExpressionResolver::resolve(const language::ExpressionSyntax& syntax, std::size_t attributesSet) {
    names_.inputFunction = false;
    names_.attributesSet = attributesSet;
    return expander_.expand(syntax);
}

/// A run computes all the results of a rule together. Each has code of its own only for the programs that read it,
/// and only in a model that is small enough for release 0.2.
Expression ExpressionResolver::expression(TermId root) {
    const std::shared_ptr<const Formula> formula = expander_.terms().formula();
    if (instructions_ > 2 * Expander::mostExpanded) {
        return {.random = (*formula)[root].has(Term::Draws), .formula = formula, .root = root};
    }
    Expression result = lowered(formula, {&root, 1});
    instructions_ += result.code.size();
    return result;
}

Assignment ExpressionResolver::assignment(const language::AssignmentSyntax& syntax, bool toPort) {
    const std::optional<std::uint32_t> target = names_.find(syntax.target, toPort);
    TermId value = expander_.next(syntax.value);
    if (!target && !syntax.target.empty()) {
        value = expander_.terms().add(names_.undeclared(syntax.span, 1, syntax.target, toPort), {value});
    }
    return {target, expression(value)};
}

}  // namespace tessera::model
