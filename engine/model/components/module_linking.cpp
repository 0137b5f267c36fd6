#include "engine/model/components/module_linking.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/element_names.h"
#include "engine/base/text.h"
#include "engine/language/definitions.h"
#include "engine/language/modules/input_units.h"
#include "engine/language/modules/linker.h"
#include "engine/model/data/array_reader.h"
#include "engine/model/expressions/expression_resolver.h"
#include "engine/model/supplies/class_report.h"
#include "engine/model/supplies/void_filling.h"

namespace tessera::model {
namespace {

using language::BoundInput;
using InputKind = language::ModuleInput::Kind;

/// Checks the values that have been given to the inputs of one space's modules.
class InputChecker {
public:
    InputChecker(CellSpaceModel& space, const LoadContext& context)
        : space_(space),
          reporter_(context.reporter),
          lets_(language::Definition::Kind::Let, &context.modules->section,
                context.vocabulary(space.lattice.hasParities()), reporter_),
          resolver_(space, reporter_) {}

    void check(const BoundInput& bound) {
        const language::ModuleInput& input = *bound.input;
        const bool hasRange = std::isfinite(input.least) || std::isfinite(input.greatest);
        if (input.kind == InputKind::Cell) {
            checkAttribute(bound);
        } else if (input.kind == InputKind::Table) {
            checkTable(bound);
        } else if (input.kind == InputKind::Space || input.kind == InputKind::Time || hasRange ||
                   (input.kind == InputKind::Any && !input.caption.unit.empty())) {
            checkLet(bound);
        }
        const CellGraph* graph = space_.lattice.graph();
        if (graph != nullptr && !bound.given && input.fallback &&
            std::ranges::count(graph->fields, input.name.text, &CellGraph::Field::name) > 0) {
            reporter_.warning(bound.module->use,
                              fmt::format("{} does not see the cells' field {}, and takes its default; add 'give : {}'",
                                          bound.module->name, quote(input.spelling), input.spelling));
        }
    }

private:
    static language::Span placeOf(const BoundInput& bound) {
        return bound.given.value_or(bound.input->fallback.value_or(bound.input->name).span);
    }

    void refuse(const BoundInput& bound, const std::string& why) const {
        reporter_.error(placeOf(bound), fmt::format("the input {} {}", bound.input->description(), why));
    }

    void checkAttribute(const BoundInput& bound) const {
        bool found = false;
        for (const Attribute& attribute : space_.attributes) {
            if (arrayNameIn(attribute.name) == bound.name) {
                found = true;
                checkRange(bound, attribute.value);
            }
        }
        if (!found) {
            refuse(bound, fmt::format("takes a constant of each cell, but {} is no attribute of [{}]",
                                      quote(bound.name), space_.name));
        }
    }

    void checkTable(const BoundInput& bound) const {
        const auto table = std::ranges::find(space_.tables, bound.name, &Table::name);
        if (table != space_.tables.end() && (*table)->isSeries()) {
            refuse(bound, "takes a table, but this is a series");
        }
    }

    void checkLet(const BoundInput& bound) {
        const language::Span span = placeOf(bound);
        language::SyntaxNode use{.kind = language::SyntaxNode::Kind::Defined, .span = span};
        try {
            use.definition = lets_.findLinked(bound.name).use(span, 0);
        } catch (const language::SyntaxError& error) {
            error.report(reporter_);
            return;
        }
        const Expression value = resolver_.resolveFor({}, {use}, space_.attributes.size());
        const auto has = [&](Term::Fact fact) {
            return value.find([=](const Term& term) { return term.has(fact); }) != nullptr;
        };
        const InputKind kind = bound.input->kind;
        if (kind != InputKind::Any && has(Term::VariesByCell)) {
            refuse(bound, "takes one number for the whole space, but this differs from cell to cell");
        } else if (kind == InputKind::Space && has(Term::VariesInTime)) {
            refuse(bound, "takes one number for the whole run, but this changes with time");
        }
        checkRange(bound, value);
        checkUnits(bound, value);
    }

    /// An expression is not converted, so one that reads a column in another unit is likely wrong.
    void checkUnits(const BoundInput& bound, const Expression& value) const {
        const Term* other = !bound.given || bound.statesUnit ? nullptr : value.find([&](const Term& term) {
            const auto conversion =
                term.column != nullptr ? conversionFor(*bound.input, term.column->unit) : std::nullopt;
            return conversion && !conversion->isIdentity();
        });
        if (other != nullptr) {
            reporter_.warning(
                placeOf(bound),
                fmt::format("this reads a column in {}, and the input {} takes it as it is; give the column "
                            "alone, or state the expression's unit after it, as in: unit \"{}\"",
                            other->column->unit, bound.input->description(), bound.input->caption.unit));
        }
    }

    void checkRange(const BoundInput& bound, const Expression& value) const {
        if (!value.formula) {
            return;
        }
        Formula::Constants constants;
        value.formula->fold({.cdpp = space_.arithmetic == Arithmetic::Cdpp}, constants);
        const language::ModuleInput& input = *bound.input;
        for (const TermId root : value.roots()) {
            if (const double number = constants[root].value_or(undefined);
                number < input.least || number > input.greatest) {
                refuse(bound,
                       fmt::format("has to lie from {} to {}, but this is {}", input.least, input.greatest, number));
            }
        }
    }

    CellSpaceModel& space_;
    const language::Reporter& reporter_;
    language::Definitions lets_;
    ExpressionResolver resolver_;
};

void warnOfIdleRules(const CellSpaceModel& space, const LoadContext& context) {
    const language::Section& section = context.modules->section;
    const language::Entry* local = section.find("localTransition");
    if (local != nullptr && section.hasRules() &&
        std::ranges::count(space.ruleLists, space.name, &RuleList::name) == 0) {
        context.reporter.warning(
            local->key.span,
            fmt::format("with this, no cell follows the rules of [{}] and its modules; leave it out, and write your "
                        "own rules in that section",
                        space.name));
    }
}

}  // namespace

const language::LinkedModules* linkModulesOf(const language::Section& section, const LoadContext& context) {
    if (section.find("use") == nullptr || context.text == nullptr || !context.model.semantics.knowsModules()) {
        return nullptr;
    }
    const auto linked =
        language::linkModules(section, {context.loader, *context.text, context.reporter, context.vocabulary(),
                                        ArrayReader(section, context).attributes()});
    for (const auto& [key, ignored] : linked->scopes.front().offered) {
        if (language::isPlainName(key)) {
            context.namesOfSections.insert(key);
        }
    }
    return (context.model.modules[section.name.text] = linked).get();
}

void checkModulesIn(CellSpaceModel& space, const LoadContext& context) {
    if (context.reporter.diagnostics().hasErrors()) {
        return;
    }
    InputChecker checker(space, context);
    for (const BoundInput& bound : context.modules->inputs) {
        if (!bound.isOverlay) {
            checker.check(bound);
            fillVoids(bound, space, context.reporter);
            reportClasses(bound, *context.modules, space);
        }
    }
    warnOfIdleRules(space, context);
}

}  // namespace tessera::model
