#include "engine/model/expressions/expression_resolver.h"

namespace tessera::model {

Rule ExpressionResolver::resolve(const language::RuleSyntax& syntax, bool inputFunction) {
    names_.inputFunction = inputFunction;
    names_.attributesSet = space_.attributes.size();
    Rule rule{syntax.span, expander_.expand(syntax.condition), expander_.expand(syntax.delay), {}, {}};
    for (const language::AssignmentSyntax& variable : syntax.variables) {
        Assignment resolved = assignment(variable, false);
        if (space_.continuous && resolved.target) {
            *resolved.target += static_cast<std::uint32_t>(space_.ports.size());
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
    const double delay = lastConstant(rule.delay).value_or(1);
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

Assignment ExpressionResolver::assignment(const language::AssignmentSyntax& syntax, bool toPort) {
    Assignment result{names_.find(syntax.target, toPort), expander_.expand(syntax.value)};
    if (!result.target && !syntax.target.empty()) {
        result.value.code.push_back(names_.undeclared(syntax.span, 1, syntax.target, toPort));
    }
    return result;
}

}  // namespace tessera::model
