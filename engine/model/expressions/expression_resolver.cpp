#include "engine/model/expressions/expression_resolver.h"

#include "engine/model/expressions/lowering.h"

namespace tessera::model {

Rule ExpressionResolver::resolve(const language::RuleSyntax& syntax, bool inputFunction) {
    names_.inputFunction = inputFunction;
    names_.attributesSet = space_.attributes.size();
    Rule rule{syntax.span,
              expander_.expand(syntax.condition),
              expression(expander_.next(syntax.delay, {"a delay"})[0]),
              {},
              {}};
    addAssignments(syntax, rule);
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

Expression ExpressionResolver::resolveFor(const std::string& layer, const language::ExpressionSyntax& syntax,
                                          std::size_t attributesSet) {
    names_.inputFunction = false;
    names_.attributesSet = attributesSet;
    const NamedArray* array = names_.arrayNamed(layer, true);
    return expander_.expand(
        syntax,
        {'~' + layer, layer.empty() ? std::nullopt : std::optional(array != nullptr ? array->sizes : ArraySizes())});
}

/// A run computes all the results of a rule together. Each has code of its own only for the programs that read it,
/// and only in a model that release 0.2 could load.
Expression ExpressionResolver::expression(TermId root) {
    Expression result = Expression{.formula = expander_.terms().formula()}.part(root);
    if (instructions_ <= 2 * Expander::mostExpanded) {
        result = lowered(result.formula, {&root, 1});
        instructions_ += result.code.size();
    }
    return result;
}

std::vector<Assignment> ExpressionResolver::assignments(const language::AssignmentSyntax& syntax, bool toPort) {
    const NamedArray* found = names_.arrayNamed(syntax.target, toPort);
    const NamedArray array = found != nullptr ? *found : NamedArray{{}, {syntax.target}};
    const std::vector<TermId> values = expander_.next(
        syntax.value, {syntax.target.empty() ? "what is sent" : (toPort ? '~' : '$') + syntax.target, array.sizes});
    const Expression whole{.formula = expander_.terms().formula()};
    std::vector<Assignment> result;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const std::optional<std::uint32_t> target = names_.find(array.elements[i], toPort);
        if (!target && !syntax.target.empty()) {
            return {{target, expression(expander_.terms().add(names_.undeclared(syntax.span, 1, syntax.target, toPort),
                                                              {values[i]}))}};
        }
        result.push_back({target, found != nullptr ? whole.part(values[i]) : expression(values[i])});
    }
    return result;
}

void ExpressionResolver::addAssignments(const language::RuleSyntax& syntax, Rule& rule) {
    std::map<const language::AssignmentSyntax*, std::vector<Assignment>> ofOldValues;
    for (const auto* list : {&syntax.variables, &syntax.outputs}) {
        for (const language::AssignmentSyntax& each : *list) {
            if (each.seesOldValues) {
                ofOldValues[&each] = assignments(each, list == &syntax.outputs);
            }
        }
    }
    for (const language::AssignmentSyntax& each : syntax.variables) {
        for (Assignment& variable : each.seesOldValues ? std::move(ofOldValues[&each]) : assignments(each, false)) {
            if (space_.continuous && variable.target) {
                *variable.target += static_cast<std::uint32_t>(space_.ports.size());
            } else if (variable.target) {
                expander_.assign(*variable.target, variable.value.root);
            }
            (space_.continuous ? rule.outputs : rule.variables).push_back(std::move(variable));
        }
    }
    // A rule may set an array, and then some of its elements anew.
    std::map<std::uint32_t, std::size_t> placesOfElements;
    for (const language::AssignmentSyntax& each : syntax.outputs) {
        for (Assignment& output : each.seesOldValues ? std::move(ofOldValues[&each]) : assignments(each, true)) {
            const bool isElement = output.target && (space_.ports[*output.target] != each.target ||
                                                     arrayNameIn(each.target) != each.target);
            const std::size_t place = isElement
                                          ? placesOfElements.emplace(*output.target, rule.outputs.size()).first->second
                                          : rule.outputs.size();
            rule.outputs.resize(std::max(rule.outputs.size(), place + 1));
            rule.outputs[place] = std::move(output);
        }
    }
}

}  // namespace tessera::model
