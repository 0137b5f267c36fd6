#include "engine/model/expressions/condition.h"

#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/language/definitions.h"
#include "engine/language/functions.h"
#include "engine/language/rule_parser.h"
#include "engine/model/expressions/expression_resolver.h"

namespace tessera::model {

Expression compileCondition(const Model& model, const CellSpaceModel& space, const std::string& condition) {
    language::Diagnostics diagnostics;
    using Kind = language::Definition::Kind;
    // The condition is appended to the model's text, which holds the spans of the definitions that it uses.
    const auto file = std::make_shared<language::SourceFile>(
        "condition", "\n[typed-condition]\nholds : { " + condition.substr(0, commentStart(condition)) + " }");
    language::ExpandedText text = *model.text;
    text.append(file->text(), *file, file->text(), language::ExpandedText::noMacro);
    const language::Reporter reporter(text, diagnostics);
    const language::Sections sections = language::parseSections(model.text->modelText());
    const language::Sections added =
        language::parseAppendedSections(text.text(), static_cast<std::uint32_t>(model.text->text().size()));
    const language::LinkedModules* modules = model.modulesOf(space.name);
    const auto find = [&](const std::string& name) {
        return modules != nullptr && name == space.name ? &modules->section
               : sections.contains(name)                ? &sections.at(name)
                                                        : nullptr;
    };
    language::Parameters constants = model.parameters;
    for (const auto& [name, value] : space.roles.stateValues()) {
        constants.emplace(name, language::Parameter{{}, value});
    }
    std::set<std::string, std::less<>> tables;
    std::ranges::transform(space.tables, std::inserter(tables, tables.end()), &Table::name);
    language::Definitions functions(Kind::Function, find("functions"),
                                    {.parameters = constants,
                                     .functions = model.vocabulary(false).functions,
                                     .numberedNeighbours = space.lattice.hasParities(),
                                     .namesOfTables = &tables},
                                    reporter);
    language::Vocabulary outer = functions.vocabulary();
    outer.modules = modules;
    language::Definitions lets(Kind::Let,
                               space.localTransition ? find(space.ruleLists[*space.localTransition].name) : nullptr,
                               outer, reporter);
    const language::Section* typed = &added.at("typed-condition");
    const auto syntax =
        added.size() == 1 && typed->entries.size() == 1
            ? language::parseBraced(typed->entries[0], language::Type::Condition, lets.vocabulary(), reporter)
            : std::nullopt;
    CellSpaceModel scope;
    scope.name = space.name;
    scope.shape = space.shape;
    scope.lattice = space.lattice;
    scope.grid = space.grid;
    scope.arithmetic = space.arithmetic;
    scope.neighbourhood = space.neighbourhood;
    scope.ports = space.ports;
    scope.listedNeighbours = space.listedNeighbours;
    scope.wrapped = space.wrapped;
    scope.attributes = space.attributes;
    scope.semantics = space.semantics;
    scope.tables = space.tables;
    for (const StateVariable& variable : space.variables) {
        scope.variables.push_back({variable.name, {}});
    }
    Expression expression =
        syntax ? ExpressionResolver(scope, reporter).resolve(*syntax, scope.attributes.size()) : Expression();
    if (const auto problems = diagnostics.sorted(); diagnostics.hasErrors()) {
        throw SettingError(
            std::ranges::find(problems, language::Severity::Error, &language::Diagnostic::severity)->message);
    }
    if (!syntax) {
        throw SettingError("expected one condition");
    }
    if (const Term* term = expression.find([](const Term& each) {
            return each.kind == Term::Kind::Fault || each.calls(language::Function::NeedsRule);
        })) {
        throw SettingError(term->kind == Term::Kind::Fault
                               ? scope.texts[term->text]
                               : std::string(term->function->name) + " has a meaning only in a rule");
    }
    return expression;
}

}  // namespace tessera::model
