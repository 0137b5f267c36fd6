#include "engine/model/expressions/step_writer.h"

#include <ranges>

#include <fmt/format.h>

#include "engine/model/data/step_declarations.h"

namespace tessera::model {

using language::Operator;

namespace {

/// Takes out the rules that never hold, and the assignments that give a port or a variable its own value. What no rule
/// sets takes neither time nor memory.
void dropWhatIsIdle(RuleList& list, const CellSpaceModel& space) {
    std::vector<Rule> kept;
    for (Rule& rule : list.rules) {
        const Formula& formula = rule.formula();
        Formula::Constants constants;
        formula.fold({.cdpp = space.arithmetic == Arithmetic::Cdpp}, constants);
        const auto sourceOf = [&](TermId id) -> const Term& {
            for (;;) {
                const std::span<const TermId> operands = formula.operandsOf(id);
                const bool isChosen = formula[id].calls(language::Function::Form::If) && constants[operands[0]];
                if (formula[id].has(Term::IsOrdered) || (!formula[id].isAlias() && !isChosen)) {
                    return formula[id];
                }
                id = isChosen && constants[operands[0]] == 1 ? operands[1] : operands.back();
            }
        };
        for (std::vector<Assignment>* assignments : {&rule.outputs, &rule.variables}) {
            const std::vector<Assignment> all = *assignments;
            std::erase_if(*assignments, [&](const Assignment& each) {
                const Term& term = sourceOf(each.value.root);
                const bool isOwn =
                    assignments == &rule.outputs
                        ? term.kind == Term::Kind::Read && each.target == term.layer && space.isOrigin(term.neighbour)
                        : term.kind == Term::Kind::Variable && each.target == term.variable;
                return isOwn && std::ranges::count(all, each.target, &Assignment::target) == 1;
            });
        }
        if (constants[rule.condition.root] != 0) {
            kept.push_back(std::move(rule));
        }
    }
    const RuleList fewer = listOf(std::move(kept));
    list.rules = fewer.rules;
    list.hasEffects = fewer.hasEffects;
}

}  // namespace

StepWriter::StepWriter(CellSpaceModel& space, ExpressionResolver& resolver, const language::StepSyntax* local,
                       const LoadContext& context)
    : space_(space),
      steps_(space.steps.value()),
      resolver_(resolver),
      terms_(resolver.expander().terms()),
      local_(local),
      context_(context),
      fluxes_(space, resolver, context.reporter),
      ownVariables_(space.variables.size()) {
    resolver.names().isStrict = true;
}

std::uint32_t StepWriter::hiddenVariable(std::optional<std::uint32_t>& place, const std::string& name) {
    if (!place) {
        place = static_cast<std::uint32_t>(space_.variables.size());
        space_.variables.push_back({"step·" + name, {}});
        space_.variables.back().initial.fill = undefined;
    }
    return *place;
}

TermId StepWriter::isUnsettled(TermId id, int depth) {
    using Form = language::Function::Form;
    const Formula& formula = *terms_.formula();
    for (auto next = static_cast<TermId>(mayBeUnsettled_.size()); next <= id; ++next) {
        const Term& term = formula[next];
        mayBeUnsettled_.push_back(
            term.calls(Form::Time) || term.calls(Form::Random) || term.calls(language::Function::ReachesOut) ||
            std::ranges::any_of(formula.operandsOf(next), [this](TermId operand) { return mayBeUnsettled_[operand]; }));
    }
    constexpr int deepest = 40;
    const Term term = formula[id];
    if (!mayBeUnsettled_[id] || depth == deepest || term.has(Term::HasEffects) || unsettled_.contains(id)) {
        return unsettled_.emplace(id, terms_.number(language::truth(mayBeUnsettled_[id]))).first->second;
    }
    const std::vector operands(formula.operandsOf(id).begin(), formula.operandsOf(id).end());
    const auto of = [&](std::size_t operand) { return isUnsettled(operands[operand], depth + 1); };
    TermId result = terms_.number(1);
    if (term.isAlias()) {
        result = of(operands.size() - 1);
    } else if (term.calls(Form::If) && !mayBeUnsettled_[operands[0]]) {
        const TermId ifTrue = of(1);
        result = terms_.call("if", {operands[0], ifTrue, of(2)});
    } else if (term.applies(Operator::And) && mayBeUnsettled_[operands[0]] != mayBeUnsettled_[operands[1]]) {
        // `self = 1 and random < p` is settled wherever its first half is not true.
        const std::size_t settled = mayBeUnsettled_[operands[0]] ? 1 : 0;
        result = terms_.call("if", {operands[settled], of(1 - settled), terms_.number(0)});
    } else if (term.applies(Operator::And)) {
        const TermId first = of(0);
        result = terms_.operate(Operator::Or, {first, terms_.call("if", {operands[0], of(1), terms_.number(0)})});
    }
    return unsettled_[id] = result;
}

TermId StepWriter::moveTargetOf(const language::StepSyntax& section) {
    Expander& expander = resolver_.expander();
    TermId wish = terms_.number(undefined);
    for (const language::StepSyntax::Move& move : std::views::reverse(section.moves)) {
        const TermId holds = expander.next(move.condition, {"a condition"})[0];
        const TermBuilder::Within within(terms_, move.neighbour.back().span.to(move.condition.back().span));
        wish = terms_.whole(terms_.call("if", {holds, expander.placeOfNeighbour(move.neighbour), wish}));
    }
    return wish;
}

std::vector<Assignment> StepWriter::addFluxes(const language::StepSyntax::Flux& flux, Rule& rule) {
    const TermBuilder::Within within(terms_, flux.span.to(flux.between->result.back().span));
    std::vector<std::uint32_t> ports;
    const NamedArray* array = resolver_.names().arrayNamed(flux.port, true);
    for (const std::string& name : array != nullptr ? array->elements : std::vector{flux.port}) {
        const auto port = resolver_.names().find(name, true);
        if (!port) {
            resolver_.names().undeclared(flux.span, 0, flux.port, true);
            return {};
        }
        flowing_.insert(ports.emplace_back(*port));
    }
    const FluxWriter::Balance balance =
        fluxes_.write(flux, ports, {'~' + flux.port, array != nullptr ? array->sizes : ArraySizes()});
    const TermId zero = terms_.number(0);
    const TermId seconds = terms_.call("dt", {});
    std::vector<Assignment> limits;
    for (std::size_t i = 0; i < ports.size(); ++i) {
        const auto isOfPort = [&](const Assignment& output) { return output.target == ports[i]; };
        const auto set = std::ranges::find_if(std::views::reverse(rule.outputs), isOfPort);
        const TermId before =
            set != rule.outputs.rend() ? set->value.root : fluxes_.read(resolver_.names().origin(), ports[i]);
        std::erase_if(rule.outputs, isOfPort);
        const auto overStep = [&](TermId rate) {
            const TermId amount = terms_.operate(Operator::Multiply, {seconds, rate});
            return balance.capacities.empty() ? amount
                                              : terms_.operate(Operator::Divide, {amount, balance.capacities[i]});
        };
        TermId after = terms_.operate(Operator::Subtract, {before, overStep(balance.net[i])});
        if (const auto limit = steps_.limits.find(ports[i]); limit != steps_.limits.end()) {
            const TermId held = terms_.call("max", {zero, before});
            const TermId wanted = overStep(balance.outwards[i]);
            const TermId share =
                terms_.call("if", {terms_.operate(Operator::Less, {held, wanted}),
                                   terms_.operate(Operator::Divide, {held, wanted}), terms_.number(1)});
            limits.push_back({limit->second, resolver_.expression(terms_.whole(share))});
            // Only rounding can take a cell below zero, or below its old value if that was negative.
            after = terms_.call("max", {terms_.call("min", {zero, before}), after});
        }
        rule.outputs.push_back({ports[i], Expression{.formula = terms_.formula()}.part(terms_.whole(after))});
    }
    return limits;
}

std::vector<Rule> StepWriter::rulesOf(const std::vector<language::RuleSyntax>& rules,
                                      const language::StepSyntax& section) {
    if (&section != local_ && !section.fluxes.empty()) {
        context_.reporter.error(section.fluxes[0].span,
                                "a flux has to be the same on both sides of an edge, so it belongs to the "
                                "localTransition; an attribute can tell the zones apart");
    }
    Expander& expander = resolver_.expander();
    std::vector<Rule> limiting;
    std::vector<Rule> main;
    // The earlier conditions that may hold in a later step, although nothing has changed.
    std::vector<const language::ExpressionSyntax*> open;
    for (const language::RuleSyntax& syntax : rules) {
        Rule& rule = main.emplace_back(resolver_.resolve(syntax, false));
        mayBeUnsettled_.clear();
        unsettled_.clear();
        expander.forgetAssignments();
        expander.withinLimit(0, syntax.span, [&] {
            const TermBuilder::Within within(terms_, syntax.span);
            Rule limit{rule.span, {}, rule.delay, rule.variables, {}};
            for (const language::StepSyntax::Flux& flux :
                 local_ != nullptr ? std::span(local_->fluxes) : std::span<const language::StepSyntax::Flux>()) {
                std::ranges::move(addFluxes(flux, rule), std::back_inserter(limit.outputs));
            }
            if (!limit.outputs.empty()) {
                // The limiting rule computes the variables for the results that read them, but sets none.
                std::ranges::for_each(limit.variables, [](Assignment& variable) { variable.target.reset(); });
                const TermId isLimiting =
                    terms_.implied({.kind = Term::Kind::Call,
                                    .function = language::unnamedFunction(language::Function::Form::LimitingPass)});
                limit.condition =
                    resolver_.expression(terms_.operate(Operator::And, {isLimiting, rule.condition.root}));
                limiting.push_back(std::move(limit));
            }
            if (!section.moves.empty()) {
                rule.variables.push_back(
                    {hiddenVariable(steps_.wish, "move"), resolver_.expression(moveTargetOf(section))});
            }
            std::vector<TermId> roots = rule.results();
            roots.push_back(rule.condition.root);
            std::ranges::for_each(
                open, [&](const auto* earlier) { roots.push_back(expander.next(*earlier, {"a condition"})[0]); });
            TermId restless = noTerm;
            for (const TermId root : roots) {
                const TermId unsettled = isUnsettled(root);
                restless = !mayBeUnsettled_[root] ? restless
                           : restless == noTerm   ? unsettled
                                                  : terms_.operate(Operator::Or, {restless, unsettled});
            }
            if (restless != noTerm) {
                const std::uint32_t clock = hiddenVariable(steps_.clock, "time");
                const TermId kept = terms_.implied({.kind = Term::Kind::Variable, .variable = clock});
                rule.variables.push_back(
                    {clock, resolver_.expression(terms_.call("if", {restless, terms_.call("time", {}), kept}))});
            }
            open.insert(open.end(), mayBeUnsettled_[rule.condition.root] ? 1 : 0, &syntax.condition);
            return std::vector<TermId>();
        });
    }
    std::ranges::move(main, std::back_inserter(limiting));
    return limiting;
}

void StepWriter::finish() {
    using Form = language::Function::Form;
    for (RuleList& list : space_.ruleLists) {
        dropWhatIsIdle(list, space_);
        forEachTerm(list, [this](const Term& term) {
            steps_.usesLength = steps_.usesLength || term.calls(Form::StepLength);
            steps_.readsInputs = steps_.readsInputs || term.calls(Form::PortValue);
        });
    }
    if (space_.usesTuples || space_.usesPolynomials) {
        context_.reporter.error(
            space_.span, "cells that step together have no tuples or polynomials; declare an array, such as s[3]");
    }
    if (const language::Section* section = context_.findSection(space_.name); section != nullptr && steps_.wish) {
        readCarried(*section, context_, flowing_, ownVariables_, space_);
    }
}

}  // namespace tessera::model
