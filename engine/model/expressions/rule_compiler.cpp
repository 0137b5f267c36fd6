#include "engine/model/expressions/rule_compiler.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/language/definitions.h"
#include "engine/language/modules/scope_names.h"
#include "engine/language/rule_parser.h"
#include "engine/language/step_parser.h"
#include "engine/model/data/braced_values.h"
#include "engine/model/data/table_reader.h"
#include "engine/model/expressions/expression_resolver.h"
#include "engine/model/expressions/initial_order.h"
#include "engine/model/expressions/reachability.h"
#include "engine/model/expressions/series_writer.h"
#include "engine/model/expressions/step_writer.h"
#include "engine/model/reading/key_reader.h"
#include "engine/model/reading/keys.h"

namespace tessera::model {
namespace {

using language::hasTuples;
using Form = language::Function::Form;

bool ruleHasTuples(const language::RuleSyntax& rule) {
    return hasTuples(rule.condition) || hasTuples(rule.delay) ||
           std::ranges::any_of(rule.outputs, hasTuples, &language::AssignmentSyntax::value) ||
           std::ranges::any_of(rule.variables, hasTuples, &language::AssignmentSyntax::value);
}

/// `what` names the attribute or the initial value that the expression gives.
void checkConstant(const Expression& expression, const std::string& what, bool mayReadSeries,
                   const language::Reporter& reporter) {
    const Term* changing = expression.find([=](const Term& term) {
        return term.calls(language::Function::NeedsRun) || term.kind == Term::Kind::Tuple ||
               (!mayReadSeries && term.column != nullptr && term.column->table->isSeries());
    });
    if (changing != nullptr) {
        reporter.error(changing->span,
                       fmt::format("{} is one number that is set {}, so it cannot use the time, {}a measure, links, "
                                   "setArg, getArg or a tuple",
                                   what, mayReadSeries ? "apart from the rules" : "before time 0",
                                   mayReadSeries ? "" : "a series, "));
    }
}

/// Adds the series with which a term changes: its own, or those of the attribute that it reads.
void addSeriesOf(const Term& term, const CellSpaceModel& space, std::vector<const Table*>& series) {
    std::vector<const Table*> own;
    if (term.column != nullptr && term.column->table->isSeries()) {
        own = {term.column->table};
    } else if (term.kind == Term::Kind::Read && space.isChangingAttribute(term.layer)) {
        own = space.attributes[term.layer - space.ports.size()].series;
    }
    std::ranges::copy_if(own, std::back_inserter(series),
                         [&](const Table* table) { return std::ranges::count(series, table) == 0; });
}

/// The series with which an attribute of this expression changes.
std::vector<const Table*> seriesOf(const Expression& value, const CellSpaceModel& space,
                                   const language::Reporter& reporter) {
    std::vector<const Table*> series;
    std::ranges::for_each(value.terms(), [&](TermId id) { addSeriesOf((*value.formula)[id], space, series); });
    const Term* ofStart = series.empty() ? nullptr : value.find([&](const Term& term) {
        return (term.kind == Term::Kind::Read && term.layer < space.ports.size()) ||
               term.kind == Term::Kind::Variable || term.calls(language::Function::Counts) || term.calls(Form::Random);
    });
    if (ofStart != nullptr) {
        reporter.error(ofStart->span,
                       "this attribute changes with its data, so it cannot use initial values or draws; "
                       "put those into an attribute of their own");
    }
    return series;
}

/// Finds out whether the space really has tuples. Arrays are spelt like tuples, but a model with arrays seldom has any
/// tuple, and runs faster if that is known.
void findTuples(CellSpaceModel& space, bool startsWithTuples, const language::Reporter& reporter) {
    bool makes = startsWithTuples;
    bool receives = false;
    std::optional<language::Span> taken;
    for (const RuleList& list : space.ruleLists) {
        forEachTerm(list, [&](const Term& term) {
            makes = makes || term.kind == Term::Kind::Tuple;
            receives = receives || term.calls(Form::PortValue);
            taken = !taken && term.kind == Term::Kind::Element ? term.span : taken;
        });
    }
    if (taken && !makes && !receives && space.hasArrays()) {
        reporter.warning(
            *taken,
            "this takes an element of one number, which gives ?; an array is declared with its shape, such as s[3]");
    }
    space.usesTuples = space.usesTuples && (makes || taken || !space.semantics.checksShapes());
}

/// `(0,0)` as a result means "stay as you are", but it would freeze a polynomial at the value it has now.
void dropSelfAssignments(CellSpaceModel& space) {
    for (RuleList& list : space.ruleLists) {
        for (Rule& rule : list.rules) {
            std::erase_if(rule.outputs, [&](const Assignment& output) {
                const Term& only = output.value.term();
                return only.kind == Term::Kind::Read && only.neighbour < space.neighbourhood.size() &&
                       space.neighbourhood[only.neighbour].isOrigin() && output.target == only.layer;
            });
        }
    }
}

}  // namespace

std::size_t RuleCompiler::request(const language::Word& name, Use use) {
    const auto [known, added] = indices_.try_emplace({name.text, use}, requests_.size());
    if (!added) {
        return known->second;
    }
    if (requests_.size() == UINT16_MAX) {
        context_.reporter.error(name.span, "a cell space may use at most 65,535 sections of rules");
    }
    const language::Section* section = context_.requireSection(name);
    const bool derivatives = section != nullptr && section->find("derivative") != nullptr;
    const auto kind = derivatives ? language::RuleKind::Derivative : language::RuleKind::Rule;
    Request& request = requests_.emplace_back(Request{section != nullptr ? section->name : name, use, kind, {}});
    if (section != nullptr && space_.steps) {
        parseSteps(*section, request);
        return known->second;
    }
    if (section != nullptr && section->hasSteps()) {
        const bool hasOthers = derivatives || section->find("rule") != nullptr;
        const std::string message = fmt::format(
            "'next', 'flux' and 'move' are for cells that step together, and [{}] has no key 'every'", space_.name);
        if (!hasOthers) {
            context_.reporter.error(section->name.span, message, language::Fix::adding(space_.name, "every : 1s"));
            return known->second;
        }
        context_.reporter.warning(section->name.span, message);
    }
    space_.continuous = space_.continuous || derivatives;
    if (derivatives && section->find("rule") != nullptr) {
        context_.reporter.error(section->find("rule")->key.span, "a section has rules or derivatives, not both");
    }
    std::set<const language::Section*> visited;
    while (section != nullptr && visited.insert(section).second) {
        const KeyReader keys(*section, context_.reporter);
        // One section may be both a cell model and its rules.
        if (section->name.text != space_.name) {
            keys.checkKeys(ruleKeys);
        }
        if (!derivatives && (use == Use::Local || !keys.word("else"))) {
            keys.require("rule", "a result, a delay and a condition, such as 'rule : 1 100 { (0,0) = 0 }'");
        }
        std::ranges::move(
            language::parseRules(*section, kind, context_.vocabulary(space_.lattice.hasParities()), context_.reporter),
            std::back_inserter(request.rules));
        const auto next = use == Use::Input ? keys.word("else") : std::nullopt;
        section = next ? context_.requireSection(*next) : nullptr;
    }
    return known->second;
}

void RuleCompiler::parseSteps(const language::Section& section, Request& request) {
    const language::Reporter& reporter = context_.reporter;
    if (section.name.text != space_.name) {
        KeyReader(section, reporter).checkKeys(ruleKeys);
    }
    for (const char* key : {"rule", "derivative"}) {
        if (const language::Entry* entry = section.find(key)) {
            reporter.error(entry->key.span, fmt::format("the cells of [{}] step together, so their rules have no "
                                                        "delay; write 'next : RESULT {{ CONDITION }}'",
                                                        space_.name));
        }
    }
    if (request.use == Use::Input) {
        reporter.error(request.name.span,
                       "cells that step together have no portInTransition; their rules read an input with portValue");
    }
    const language::Vocabulary vocabulary = context_.vocabulary(space_.lattice.hasParities());
    request.kind = language::RuleKind::Next;
    request.rules = language::parseRules(section, request.kind, vocabulary, reporter);
    request.steps = language::parseStepEntries(section, vocabulary, reporter);
}

bool RuleCompiler::useTuples() const {
    return std::ranges::any_of(
        requests_, [](const Request& request) { return std::ranges::any_of(request.rules, ruleHasTuples); });
}

void RuleCompiler::requestAttributes(const language::Section& section,
                                     const std::map<std::size_t, language::Entry>& expressions) {
    language::Definitions lets(language::Definition::Kind::Let, &section,
                               context_.vocabulary(space_.lattice.hasParities()), context_.reporter);
    lets.checkAll();
    arrows_ = section.words("arrows").empty() ? "" : section.words("arrows")[0].text;
    for (const auto& [index, entry] : expressions) {
        if (auto syntax = language::parseBraced(entry, language::Type::Value, lets.vocabulary(), context_.reporter)) {
            attributes_.emplace(index, std::move(*syntax));
        }
    }
    for (const language::Entry* entry : section.findAll("series")) {
        if (auto syntax = isComputedSeries(*entry)
                              ? language::parseBraced({entry->key, {entry->words.begin() + 1, entry->words.end()}},
                                                      language::Type::Value, lets.vocabulary(), context_.reporter)
                              : std::nullopt) {
            series_.emplace_back(entry->words[0].text, std::move(*syntax));
        }
    }
    for (std::size_t index = 0; const language::Entry& entry : initialExpressionsOf(section)) {
        if (auto syntax = language::parseBraced(entry, language::Type::Value, lets.vocabulary(), context_.reporter)) {
            initialValues_.emplace(index, std::move(*syntax));
        }
        ++index;
    }
}

void RuleCompiler::compileAttribute(std::size_t index, const language::ExpressionSyntax& syntax,
                                    ExpressionResolver& resolver) {
    const std::string name(arrayNameIn(space_.attributes[index].name));
    const language::Function* outermost = syntax.back().function;
    const bool isWalked =
        outermost != nullptr && outermost->form == Form::WalkingDistance && name == space_.attributes[index].name;
    language::ExpressionSyntax written = syntax;
    if (isWalked) {
        written.back() = {.kind = language::SyntaxNode::Kind::Tuple, .span = syntax.back().span, .operands = 2};
    }
    const Expression value = resolver.resolveFor(isWalked ? "" : name, written, index);
    language::Diagnostics problems;
    const language::Reporter reporter(context_.reporter.text(), problems);
    checkConstant(value, fmt::format("the attribute '{}'", name), true, reporter);
    const std::vector<const Table*> series = seriesOf(value, space_, reporter);
    // A module's arrows are only for show, so its user may give inputs that no attribute can follow. They are then `?`.
    if (problems.hasErrors() && name == arrows_ && name.find(language::privateJoint) != std::string::npos) {
        return;
    }
    std::ranges::for_each(problems.sorted(),
                          [this](const auto& problem) { context_.reporter.diagnostics().add(problem); });
    if (isWalked && value.furtherRoots.size() != 1 && !context_.reporter.diagnostics().hasErrors()) {
        context_.reporter.error(syntax.back().span, "walkingDistance takes two conditions, and no arrays");
    }
    for (std::size_t place = index; const TermId root : isWalked ? std::vector{value.root} : value.roots()) {
        // An array from outside the model's text may have given some elements.
        if (Attribute& attribute = space_.attributes[place++]; attribute.store->given.map.empty()) {
            attribute.value = value.furtherRoots.empty() || isWalked ? value : value.part(root);
            attribute.isWalked = isWalked;
            attribute.series = series;
        }
    }
}

void RuleCompiler::compileSeries() {
    ExpressionResolver resolver(space_, context_.reporter);
    resolver.names().isStrict = resolver.names().isInSeries = true;
    std::vector<ComputedSeries> series;
    for (const auto& [name, syntax] : series_) {
        // The model is not shared yet, so its tables may still be changed.
        if (const auto table = std::ranges::find(space_.tables, name, &Table::name); table != space_.tables.end()) {
            series.push_back(
                {const_cast<Table*>(table->get()), resolver.resolveFor({}, syntax, space_.attributes.size())});
        }
    }
    if (!context_.reporter.diagnostics().hasErrors()) {
        writeSeries(series, space_, context_.reporter);
    }
}

void RuleCompiler::compile() {
    compileSeries();
    const bool startsWithTuples = space_.usesTuples;
    space_.usesTuples = startsWithTuples || useTuples();
    ExpressionResolver resolver(space_, context_.reporter);
    for (const auto& [index, syntax] : attributes_) {
        compileAttribute(index, syntax, resolver);
    }
    std::optional<StepWriter> steps;
    if (space_.steps) {
        const bool hasFluxes = space_.localTransition && *space_.localTransition < requests_.size();
        steps.emplace(space_, resolver, hasFluxes ? &requests_[space_.localTransition.value_or(0)].steps : nullptr,
                      context_);
    }
    for (const Request& request : requests_) {
        std::vector<Rule> rules = steps ? steps->rulesOf(request.rules, request.steps) : std::vector<Rule>();
        for (std::size_t i = 0; !steps && i < request.rules.size(); ++i) {
            rules.push_back(resolver.resolve(request.rules[i], request.use == Use::Input));
        }
        RuleList list = listOf(std::move(rules));
        list.name = request.name.text;
        list.span = request.name.span;
        forEachTerm(list, [&](const Term& term) {
            space_.usesPolynomials = space_.usesPolynomials || term.calls(Form::Polynomial);
            addSeriesOf(term, space_, list.series);
        });
        if (space_.continuous) {
            checkContinuous(request, list);
        }
        // The rules for an input may end in a section that is also used alone.
        if (request.use == Use::Local && !steps) {
            warnOfUnreachableRules(list, context_.reporter, space_.tolerance.value_or(defaultTolerance));
        }
        space_.ruleLists.push_back(std::move(list));
    }
    // The initial values come last, so that their draws do not change the numbers of the rules' draws.
    for (const auto& [index, syntax] : initialValues_) {
        InitialExpression& initial = space_.initialExpressions[index];
        initial.value = resolver.resolveFor(initial.target, syntax, space_.attributes.size());
        checkConstant(initial.value, "an initial value", false, context_.reporter);
    }
    context_.shapes.insert(resolver.shapes().begin(), resolver.shapes().end());
    findTuples(space_, startsWithTuples, context_.reporter);
    if (steps) {
        steps->finish();
    }
    orderInitialExpressions(space_, context_.reporter);
    if (space_.usesPolynomials) {
        dropSelfAssignments(space_);
    }
}

void RuleCompiler::checkContinuous(const Request& request, const RuleList& list) {
    if (request.use == Use::Input) {
        context_.reporter.error(request.name.span,
                                "a space of derivatives has no portInTransition: an input sets the cell's value");
    } else if (request.kind == language::RuleKind::Rule && !request.rules.empty()) {
        context_.reporter.error(request.name.span, fmt::format("[{}] has derivatives, so this section needs them too; "
                                                               "'derivative : 0 {{ t }}' holds a cell still",
                                                               space_.name));
    }
    forEachTerm(list, [&](const Term& term) {
        if (term.calls(Form::Random) || term.calls(language::Function::NeedsDelays) || term.kind == Term::Kind::Tuple) {
            context_.reporter.error(term.span,
                                    "a derivative is a plain function of the neighbourhood and the time: "
                                    "no random draws, tuples, poly, send or setArg");
        }
    });
    std::set<std::uint32_t> targets(space_.integrated.begin(), space_.integrated.end());
    for (const Rule& rule : list.rules) {
        for (const Assignment& output : rule.outputs) {
            targets.insert(output.target.value_or(0));
        }
    }
    space_.integrated.assign(targets.begin(), targets.end());
}

}  // namespace tessera::model
