#include "engine/simulation/grid/resting_cells.h"

#include "engine/simulation/grid/initial_planes.h"

namespace tessera::simulation {

namespace {

using language::Operator;
using model::Term;
using rules::Slot;

bool doesNothing(const model::Rule& rule) {
    return rule.outputs.empty() && rule.variables.empty() && !rule.delay.term().has(Term::IsOrdered);
}

bool canRest(const model::RuleList& list) {
    const auto hasEffects = [](const model::Rule& rule) { return rule.condition.term().has(Term::IsOrdered); };
    return !list.rules.empty() && doesNothing(list.rules.back()) && list.rules.back().condition.term().literal() == 1 &&
           std::ranges::none_of(list.rules, hasEffects);
}

/// True if the term can change while the cell and its neighbours stay as they are.
bool changesByItself(const Term& term, const model::CellSpaceModel& space) {
    return (term.calls(language::Function::VariesInTime) && !term.calls(language::Function::Counts)) ||
           term.calls(language::Function::Form::Native) || (term.kind == Term::Kind::Column && term.operands == 0) ||
           (term.kind == Term::Kind::Read && space.isChangingAttribute(term.layer));
}

}  // namespace

bool RestingCells::canOccurIn(const model::CellSpaceModel& space) {
    return !space.steps && !space.usesTuples && !space.continuous && !space.usesPolynomials &&
           space.dialect != model::Dialect::Cadmium && std::ranges::any_of(space.ruleLists, canRest);
}

RestingCells::RestingCells(const rules::Environment& environment, const Topology& topology, const ZoneDispatcher& zones)
    : env_(environment), zones_(zones), interpreter_(environment), stirred_(topology.cells()) {}

RestingCells::Need RestingCells::needOf(const model::Expression& condition,
                                        const model::Formula::Constants& constants) const {
    const Term& term = condition.term();
    const std::span<const model::TermId> operands = condition.formula->operandsOf(condition.root);
    if (const auto known = constants[condition.root]) {
        return {.needsAll = *known == 1};
    }
    if (term.isCondition &&
        condition.find([this](const Term& each) { return changesByItself(each, env_.space); }) == nullptr) {
        return {rules::LazyExpression(condition, constants)};
    }
    if (term.isAlias()) {
        return needOf(condition.part(operands.back()), constants);
    }
    if (term.applies(Operator::And) || term.applies(Operator::Or)) {
        return {
            .needsAll = term.applies(Operator::And),
            .parts = {needOf(condition.part(operands[0]), constants), needOf(condition.part(operands[1]), constants)}};
    }
    // A condition that can change by itself has to count as possibly true.
    return {};
}

RestingCells::Need RestingCells::needOf(const model::RuleList& list, bool isStart) const {
    const model::CellSpaceModel& space = env_.space;
    // Beyond an open border a port is `?`, whatever the cells start with.
    const auto atStart = [&](const Term& term) {
        const bool isPort = term.kind == Term::Kind::Read && term.layer < space.ports.size();
        const auto value = !isStart                            ? std::nullopt
                           : isPort                            ? commonValueOf(space.initialOf(term.layer))
                           : term.kind == Term::Kind::Variable ? commonValueOf(space.variables[term.variable].initial)
                                                               : std::nullopt;
        const bool isOwn = !isPort || space.isOrigin(term.neighbour);
        return isOwn || std::isnan(value.value_or(0)) ? value : std::nullopt;
    };
    Need need{.needsAll = !canRest(list)};
    for (const model::Rule& rule : list.rules) {
        if (!need.needsAll && !doesNothing(rule)) {
            model::Formula::Constants constants;
            rule.formula().fold(env_.numerics(), constants, atStart);
            need.parts.push_back(needOf(rule.condition, constants));
        }
    }
    return need;
}

std::vector<Slot> RestingCells::meeting(const Need& need, rules::Cells cells) {
    std::vector<Slot> found;
    if (need.test) {
        const double* holds = need.test->evaluate(interpreter_, cells, values_);
        std::ranges::copy_if(cells, std::back_inserter(found), [&](Slot) { return *holds++ == 1; });
    } else if (need.needsAll) {
        found.assign(cells.begin(), cells.end());
        for (const Need& part : need.parts) {
            found = found.empty() ? found : meeting(part, found);
        }
    } else {
        for (const Need& part : need.parts) {
            std::ranges::set_union(std::exchange(found, {}), meeting(part, cells), std::back_inserter(found));
        }
    }
    return found;
}

void RestingCells::removeFrom(Bits& cells, bool isStart, const std::function<bool(Slot)>& isBusy) {
    std::vector<Slot> batch;
    const model::RuleList* list = nullptr;
    const auto sift = [&] {
        if (!needs_.contains(list)) {
            needs_.emplace(list, needOf(*list, isStart));
        }
        std::ranges::for_each(meeting(needs_.at(list), batch), [this](Slot cell) { stirred_.add(cell); });
        batch.clear();
    };
    stirred_ -= cells &= stirred_;
    cells.forEach([&](Slot cell) {
        if (const model::RuleList* own = &zones_.listOf(cell); own != list || batch.size() == rules::batchSize) {
            batch.empty() ? void() : sift();
            list = own;
        }
        !isStart&& isBusy(cell) ? stirred_.add(cell) : batch.push_back(cell);
    });
    batch.empty() ? void() : sift();
    cells &= stirred_;
    if (isStart) {
        needs_.clear();
    }
}

}  // namespace tessera::simulation
