#include "engine/simulation/increments/common_step.h"

#include <set>

#include <fmt/format.h>

namespace tessera::simulation {

namespace {

using model::Term;
using model::TermId;
using Form = language::Function::Form;

std::vector<const model::RuleList*> localListsOf(const model::CellSpaceModel& space) {
    std::set<std::size_t> places(space.zoneOfCell.begin(), space.zoneOfCell.end());
    places.erase(model::CellSpaceModel::noZone);
    std::ranges::for_each(space.zones, [&](const model::Zone& zone) { places.insert(zone.ruleList); });
    if (space.localTransition) {
        places.insert(*space.localTransition);
    }
    std::vector<const model::RuleList*> lists;
    std::ranges::transform(places, std::back_inserter(lists),
                           [&](std::size_t place) { return &space.ruleLists[place]; });
    return lists;
}

/// True if an expression is just the value that its target has already.
bool keeps(const model::Expression& value, std::uint32_t target, const model::CellSpaceModel& space) {
    TermId id = value.root;
    while ((*value.formula)[id].isAlias()) {
        id = value.formula->operandsOf(id).back();
    }
    const Term& term = (*value.formula)[id];
    if (term.kind == Term::Kind::Variable) {
        return space.ports.size() + term.variable == target;
    }
    return term.kind == Term::Kind::Read && term.layer == target && target < space.ports.size() &&
           (space.lattice.graph() != nullptr ? term.neighbour == 0 : space.neighbourhood[term.neighbour].isOrigin());
}

/// Calls `visit(target, value)` for each assignment of a rule that may change the cell.
template <typename Visit>
void forEachChange(const model::Rule& rule, const model::CellSpaceModel& space, Visit visit) {
    const auto ports = static_cast<std::uint32_t>(space.ports.size());
    for (const auto& [assignments, first] : {std::pair{&rule.outputs, 0U}, {&rule.variables, ports}}) {
        for (const auto& [place, value] : *assignments) {
            const bool isHidden =
                space.steps &&
                (first > 0 ? place == space.steps->clock
                           : std::ranges::any_of(space.steps->limits, [&, place = place](const auto& limit) {
                                 return limit.second == place;
                             }));
            if (place && !isHidden && !keeps(value, first + *place, space)) {
                visit(first + *place, value);
            }
        }
    }
}

/// True if an expression gives a whole number wherever the targets of `whole` hold whole numbers.
bool isWhole(const model::Expression& value, const std::set<std::uint32_t>& whole, const model::CellSpaceModel& space,
             language::Numerics numerics) {
    static const std::set<std::string_view> rounding{"round", "trunc", "truncUpper", "floor", "ceil", "sign"};
    static const std::set<std::string_view> keeping{"min", "max", "abs", "remainder"};
    const model::Formula& formula = *value.formula;
    model::Formula::Constants constants;
    formula.fold(numerics, constants);
    std::vector<bool> known(formula.size());
    for (const TermId id : value.terms()) {
        const Term& term = formula[id];
        const auto operands = formula.operandsOf(id);
        const auto areWhole = [&](std::size_t first) {
            return std::ranges::all_of(operands.subspan(first), [&](TermId operand) { return known[operand]; });
        };
        if (const auto constant = constants[id]) {
            known[id] = !(*constant > std::floor(*constant));
        } else if (term.isAlias()) {
            known[id] = known[operands.back()];
        } else if (term.kind == Term::Kind::Read || term.kind == Term::Kind::Variable) {
            known[id] = term.kind == Term::Kind::Read ? term.layer < space.ports.size() && whole.contains(term.layer)
                                                      : whole.contains(space.ports.size() + term.variable);
        } else if (term.kind == Term::Kind::Call) {
            known[id] = term.calls(language::Function::Counts) || term.calls(Form::CellPosition) ||
                        rounding.contains(term.function->name) ||
                        (keeping.contains(term.function->name) && areWhole(0)) ||
                        (term.calls(language::Function::Chooses) && areWhole(1));
        } else {
            known[id] = (term.kind == Term::Kind::Carried || term.kind == Term::Kind::Fold ||
                         (term.kind == Term::Kind::Operation && !term.applies(language::Operator::Divide))) &&
                        areWhole(0);
        }
    }
    return known[value.root];
}

/// A target that the rules change only from one whole number to another, if there is one.
std::optional<std::uint32_t> wholeTarget(const CommonStep& step, const model::CellSpaceModel& space,
                                         language::Numerics numerics) {
    std::set<std::uint32_t> whole(step.targets.begin(), step.targets.end());
    for (std::size_t before = 0; !whole.empty() && std::exchange(before, whole.size()) != whole.size();) {
        for (const model::RuleList* list : step.lists) {
            for (const model::Rule& rule : list->rules) {
                forEachChange(rule, space, [&](std::uint32_t target, const model::Expression& value) {
                    if (whole.contains(target) && !isWhole(value, whole, space, numerics)) {
                        whole.erase(target);
                    }
                });
            }
        }
    }
    return whole.empty() ? std::nullopt : std::optional(*whole.begin());
}

/// The rule's delay if it is a constant above 0, and otherwise zero.
Time delayOf(const model::Rule& rule, language::Numerics numerics) {
    model::Formula::Constants constants;
    rule.formula().fold(numerics, constants);
    const double milliseconds = constants[rule.delay.root].value_or(0);
    return milliseconds > 0 ? Time::fromMilliseconds(numerics.cdpp ? std::trunc(milliseconds) : milliseconds) : Time();
}

}  // namespace

CommonStep::CommonStep(const model::CellSpaceModel& space, const RunContext& context)
    : span(space.span), lists(localListsOf(space)) {
    const bool leaps = context.settings.increments.method == IncrementSettings::Method::Leap;
    const language::Numerics numerics{space.arithmetic == model::Arithmetic::Cdpp,
                                      space.tolerance.value_or(context.settings.tolerance), context.settings.seed};
    const auto refuseIf = [this](bool holds, language::Span where, const std::string& reason) {
        if (holds && whyUnfit.empty()) {
            whyUnfit = reason;
            span = where;
        }
    };
    refuseIf(context.tuplesPossible, span, "the model has tuples or polynomials");
    refuseIf(space.steps && space.steps->wish, span, "its cells change places");
    refuseIf(!space.inboxes.empty(), span, "its cells post to each other");
    refuseIf(context.settings.checkRules, span, "-r checks each rule of each step");
    std::set<std::uint32_t> changed;
    for (const model::RuleList* list : lists) {
        // These weigh a term against a pass over one plane, of which every evaluation has one.
        constexpr double costOfTerm = 0.02;
        constexpr double costOfCall = 1.5;
        double own = 1;
        forEachTerm(*list, [&](const Term& term) {
            refuseIf(term.calls(language::Function::ReachesOut), term.span, "a rule has an effect beyond its cell");
            refuseIf(leaps && term.calls(Form::Random), term.span, "a rule makes a random draw");
            const bool isCall = term.calls(Form::Pure) && !term.function->isExtreme() && term.function->name != "abs";
            own += term.isAlias() || !term.has(Term::VariesByCell) ? 0
                   : isCall || term.kind == Term::Kind::Fold       ? costOfCall
                                                                   : costOfTerm;
        });
        cost = std::max(cost, own);
        for (const model::Rule& rule : list->rules) {
            forEachChange(rule, space, [&](std::uint32_t target, const model::Expression&) {
                changed.insert(target);
                if (!space.steps) {
                    const Time length = delayOf(rule, numerics);
                    refuseIf(length == Time() || length.isInfinite() || delay.value_or(length) != length,
                             rule.delay.span(), "its cells do not all step by one constant delay above 0");
                    delay = length;
                }
            });
        }
    }
    targets.assign(changed.begin(), changed.end());
    refuseIf(targets.empty(), span, "its rules change nothing");
    if (const auto target = leaps && whyUnfit.empty() ? wholeTarget(*this, space, numerics) : std::nullopt) {
        whyUnfit = fmt::format("{} jumps between whole numbers", space.targetName(*target));
    }
}

}  // namespace tessera::simulation
