#include "engine/model/expressions/condition.h"

#include "engine/base/setting_values.h"
#include "engine/language/functions.h"
#include "engine/language/preprocessor.h"
#include "engine/language/rule_parser.h"
#include "engine/model/expressions/expression_resolver.h"

namespace tessera::model {

Expression compileCondition(const Model& model, const CellSpaceModel& space, const std::string& condition) {
    language::Diagnostics diagnostics;
    const auto file = std::make_shared<language::SourceFile>("condition", "[c] rule : 0 0 { " + condition + "\n}");
    const language::ExpandedText text = language::preprocess(file, language::SourceLoader({}), diagnostics);
    const language::Reporter reporter(text, diagnostics);
    const auto rules = language::parseRules(language::parseSections(text.text()).at("c"), language::RuleKind::Rule,
                                            {model.parameters, {}, !space.lattice.isSquare()}, reporter);

    CellSpaceModel scope;
    scope.name = space.name;
    scope.shape = space.shape;
    scope.lattice = space.lattice;
    scope.grid = space.grid;
    scope.arithmetic = space.arithmetic;
    scope.neighbourhood = space.neighbourhood;
    scope.ports = space.ports;
    for (const StateVariable& variable : space.variables) {
        scope.variables.push_back({variable.name, {}});
    }
    ExpressionResolver resolver(scope, reporter);
    resolver.trustDistances();
    Expression expression = rules.size() == 1 ? resolver.resolve(rules[0], false).condition : Expression();
    if (const auto problems = diagnostics.sorted(); !problems.empty() || expression.code.empty()) {
        throw SettingError(problems.empty() ? "expected one condition" : problems[0].message);
    }
    for (const Instruction& instruction : expression.code) {
        if (instruction.function != nullptr && instruction.function->form >= language::Function::Form::PortValue) {
            throw SettingError(std::string(instruction.function->name) + " has a meaning only in a rule");
        }
    }
    return expression;
}

}  // namespace tessera::model
