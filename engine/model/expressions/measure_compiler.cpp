#include "engine/model/expressions/measure_compiler.h"

#include <ranges>

#include <fmt/format.h>

#include "engine/language/expression_parser.h"
#include "engine/language/rule_parser.h"
#include "engine/model/data/measure_declarations.h"
#include "engine/model/expressions/expression_resolver.h"

namespace tessera::model {
namespace {

/// The index of the space in which a quantity is compiled: the space of its section, or else the space that its first
/// sum goes over, or else the first space. The index is out of range if there is no such space.
std::size_t homeOf(const DeclaredQuantity& declared, const Model& model) {
    const auto placeOf = [&](const auto& holds) -> std::size_t {
        return std::ranges::find_if(model.spaces, holds) - model.spaces.begin();
    };
    if (!declared.space.empty()) {
        return placeOf([&](const CellSpaceModel& space) { return space.name == declared.space; });
    }
    const language::TokenCursor tokens(language::tokenize({&declared.expression}));
    for (std::size_t ahead = 0; tokens.peek(ahead).kind != language::TokenKind::End; ++ahead) {
        if (language::ExpressionParser::seesLoopOverCells(tokens, ahead)) {
            const std::string_view name = tokens.peek(ahead + 3).text;
            const std::size_t place =
                std::min(placeOf([&](const CellSpaceModel& space) { return space.name == name; }),
                         placeOf([&](const CellSpaceModel& space) { return space.regions.contains(name); }));
            return place < model.spaces.size() ? place : 0;
        }
    }
    return 0;
}

/// The lets of [measures], and those of the space's local rules and of its own section. Of several with one name, the
/// first counts.
language::Section letsFor(const CellSpaceModel& space, const LoadContext& context) {
    language::Section lets;
    std::set<std::string, std::less<>> names;
    for (const language::Section* section :
         {findMeasuresSection(context),
          space.localTransition ? context.findSection(space.ruleLists[*space.localTransition].name) : nullptr,
          space.neighbourhood.empty() ? nullptr : context.findSection(space.name)}) {
        for (const language::Entry* let :
             section != nullptr ? section->findAll("let") : std::vector<const language::Entry*>()) {
            if (names.emplace(language::tokenize({let}).front().text).second) {
                lets.entries.push_back(*let);
            }
        }
    }
    return lets;
}

void compileIn(std::size_t place, const LoadContext& context) {
    Model& model = context.model;
    CellSpaceModel& space = place < model.spaces.size() ? model.spaces[place] : model.measures.scope;
    context.useStates(space.roles.stateValues());
    context.modules = model.modulesOf(space.name);
    const language::Section section = letsFor(space, context);
    std::map<std::string, language::Definitions> lets;
    ExpressionResolver resolver(space, context.reporter);
    resolver.expander().writeMeasuresOf(model, place);
    for (const DeclaredQuantity& declared : context.quantities) {
        if (homeOf(declared, model) != place) {
            continue;
        }
        context.space = declared.space;
        const language::Vocabulary& vocabulary =
            lets.try_emplace(declared.space, language::Definition::Kind::Let, &section,
                             context.vocabulary(space.lattice.hasParities()), context.reporter)
                .first->second.vocabulary();
        if (const auto syntax =
                language::parseBraced(declared.expression, declared.type, vocabulary, context.reporter)) {
            Expression value = resolver.expander().expand(
                *syntax, {declared.type == language::Type::Value ? "a measure" : "a condition"});
            model.measures.quantities[declared.quantity].value = std::move(value);
        }
    }
    context.space.clear();
    context.modules = nullptr;
    context.useStates({});
}

void checkTerms(const Quantity& quantity, const language::Reporter& reporter) {
    using Form = language::Function::Form;
    const Expression& value = quantity.value;
    if (const Term* term = value.find([](const Term& each) {
            return each.calls(language::Function::NeedsRule) || each.calls(Form::Random) ||
                   each.calls(Form::StepLength) || each.kind == Term::Kind::Tuple;
        })) {
        reporter.error(
            term->span,
            "a measure looks at the run and changes nothing, so it has no draws, dt, tuples, send, post or setArg");
    } else if (const Term* ofCell = value.find([](const Term& each) { return each.has(Term::VariesByCell); });
               ofCell != nullptr && !quantity.isOverCells()) {
        reporter.error(
            ofCell->span,
            "this differs from cell to cell, so it has to stand in a sum over cells, such as sum(c for c in SPACE)");
    }
}

void orderQuantities(Measures& measures, const language::Reporter& reporter) {
    std::vector<std::vector<std::size_t>> readers(measures.quantities.size());
    std::vector<std::size_t> waitingFor;
    for (const Quantity& quantity : measures.quantities) {
        const std::vector<std::size_t> read = quantitiesIn(quantity.value);
        std::ranges::for_each(read, [&](std::size_t each) { readers[each].push_back(waitingFor.size()); });
        measures.order.insert(measures.order.end(), read.empty() ? 1 : 0, waitingFor.size());
        waitingFor.push_back(read.size());
    }
    for (std::size_t next = 0; next < measures.order.size(); ++next) {
        for (const std::size_t reader : readers[measures.order[next]]) {
            measures.order.insert(measures.order.end(), --waitingFor[reader] == 0 ? 1 : 0, reader);
        }
    }
    const auto stuck =
        std::ranges::find_if(measures.named, [&](const Measure& each) { return waitingFor[each.quantity] > 0; });
    if (stuck != measures.named.end()) {
        reporter.error(stuck->span, quote(stuck->name) + " needs a measure that is defined by itself");
    }
}

void markConstant(Model& model) {
    using Form = language::Function::Form;
    std::vector<Quantity>& quantities = model.measures.quantities;
    for (const std::size_t place : model.measures.order) {
        Quantity& quantity = quantities[place];
        const auto varies = [&](const Term& term) {
            return term.calls(Form::Measure) ? !quantities[term.text].isConstant
                                             : term.calls(language::Function::VariesInTime) ||
                                                   (term.operands == 0 && term.has(Term::VariesInTime));
        };
        const auto isState = [&](const Term& term) {
            return term.kind == Term::Kind::Read ? term.layer < model.spaces[quantity.space].ports.size()
                                                 : varies(term) && !term.calls(Form::Measure);
        };
        quantity.readsState = quantity.isOverCells() && quantity.value.find(isState) != nullptr;
        quantity.isConstant = (quantity.kind == Quantity::Kind::Formula || quantity.isOverCells()) &&
                              quantity.value.find(varies) == nullptr;
    }
}

void readOutputs(const LoadContext& context) {
    Model& model = context.model;
    const language::Section* section = findMeasuresSection(context);
    for (const language::Entry* entry :
         section != nullptr ? section->findAll("output") : std::vector<const language::Entry*>()) {
        const auto word = [&](std::size_t place) { return entry->words.size() == 2 ? entry->words[place].text : ""; };
        const auto port = std::ranges::find_if(model.ports, [&](const Port& each) {
            return each.owner == Model::top && each.direction == Direction::Out && each.name == word(0);
        });
        const auto measure = std::ranges::find(model.measures.named, word(1), &Measure::name);
        if (port == model.ports.end() || measure == model.measures.named.end()) {
            context.reporter.error(
                entry->key.span,
                "write 'output : PORT MEASURE', with an output that [top] declares and the name of a measure");
        } else {
            model.measures.outputs.emplace_back(port - model.ports.begin(), measure->quantity);
        }
    }
}

void markFollowed(Model& model) {
    Measures& measures = model.measures;
    const auto follow = [&](const auto& places) {
        std::ranges::for_each(places, [&](std::size_t place) { measures.quantities[place].isFollowed = true; });
    };
    follow(measures.stops);
    follow(std::views::values(measures.outputs));
    for (const CellSpaceModel& space : model.spaces) {
        std::ranges::for_each(space.ruleLists, follow, &RuleList::measures);
        if (space.steps) {
            follow(std::array{space.steps->length});
        }
    }
    for (const AtomicModel& atomic : model.atomics) {
        if (const auto* graph = std::get_if<GraphModel>(&atomic)) {
            std::ranges::for_each(graph->states, [&](const auto& state) { follow(quantitiesIn(state.lifetime)); });
            std::ranges::for_each(graph->transitions,
                                  [&](const auto& transition) { follow(listOf({transition.rule}).measures); });
        }
    }
    for (const std::size_t place : std::views::reverse(measures.order)) {
        Quantity& quantity = measures.quantities[place];
        // A quantity that can fail is followed, so that its error comes at its time and not when somebody happens to
        // look.
        quantity.isFollowed = quantity.isFollowed || quantity.isOverTime() || quantity.value.find([](const Term& term) {
            return term.has(Term::HasEffects);
        }) != nullptr;
        if (quantity.isFollowed) {
            follow(quantitiesIn(quantity.value));
        }
    }
}

}  // namespace

void compileMeasures(const LoadContext& context) {
    Model& model = context.model;
    CellSpaceModel& scope = model.measures.scope;
    scope.name = "measures";
    scope.shape = Shape({1, 1});
    scope.dialect = Dialect::Version4;
    scope.arithmetic = Arithmetic::Standard;
    if (!context.lacksSpaces) {
        readOutputs(context);
    }
    // A space that could not be built would make its names unknown here.
    if (context.quantities.empty() || context.lacksSpaces) {
        return;
    }
    for (std::size_t place = 0; place < std::max<std::size_t>(model.spaces.size(), 1); ++place) {
        compileIn(place, context);
    }
    if (context.reporter.diagnostics().hasErrors()) {
        return;
    }
    std::ranges::for_each(model.measures.quantities,
                          [&](const Quantity& quantity) { checkTerms(quantity, context.reporter); });
    orderQuantities(model.measures, context.reporter);
    markConstant(model);
    markFollowed(model);
}

}  // namespace tessera::model
