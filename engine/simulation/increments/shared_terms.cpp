#include "engine/simulation/increments/shared_terms.h"

#include <set>

#include "engine/model/expressions/lowering.h"

namespace tessera::simulation {

using model::Term;
using Form = language::Function::Form;

SharedTerms::SharedTerms(const CommonStep& step, const rules::Environment& environment, bool hasConstantStep)
    : env_(environment) {
    for (const model::RuleList* list : step.lists) {
        std::ranges::for_each(list->rules, [&](const model::Rule& rule) { find(rule, hasConstantStep); });
    }
}

void SharedTerms::find(const model::Rule& rule, bool hasConstantStep) {
    const model::Formula& formula = rule.formula();
    std::vector<model::TermId> waiting{rule.condition.root};
    std::ranges::for_each(rule.outputs, [&](const model::Assignment& each) { waiting.push_back(each.value.root); });
    for (const model::Assignment& variable : rule.variables) {
        waiting.insert(waiting.end(), env_.space.steps && variable.target == env_.space.steps->clock ? 0 : 1,
                       variable.value.root);
    }
    // For each term, whether it depends on the time, on a measure, and on anything else that varies in time.
    enum Source : std::uint8_t { OfTime = 1, OfMeasure = 2, OfOther = 4 };
    std::vector<int> sources(formula.size());
    for (const model::TermId id : formula.termsOf(waiting)) {
        const Term& term = formula[id];
        sources[id] = term.calls(Form::Time)                               ? OfTime
                      : term.calls(Form::Measure)                          ? OfMeasure
                      : term.operands == 0 && term.has(Term::VariesInTime) ? OfOther
                                                                           : 0;
        std::ranges::for_each(formula.operandsOf(id), [&](model::TermId operand) { sources[id] |= sources[operand]; });
    }
    // Each term comes with whether it lies within a shared condition of the time.
    std::set<std::pair<model::TermId, bool>> seen;
    std::vector<std::pair<model::TermId, bool>> open;
    std::ranges::for_each(waiting, [&](model::TermId id) { open.emplace_back(id, false); });
    while (!open.empty()) {
        auto [id, isWithin] = open.back();
        open.pop_back();
        const Term& term = formula[id];
        if (!seen.emplace(id, isWithin).second || (sources[id] & (OfTime | OfMeasure)) == 0) {
            continue;
        }
        const bool isShared = !term.has(Term::VariesByCell) && !term.has(Term::IsOrdered) && term.levels == 0;
        const bool compares =
            term.kind == Term::Kind::Operation && operationOf(term.operation).gives == language::Type::Condition;
        if (isShared && sources[id] == OfMeasure) {
            ofMeasures_.push_back(folded(rule.condition.part(id), env_.numerics()));
            continue;
        }
        if (isShared && compares && hasConstantStep && !isWithin && (sources[id] & OfTime) != 0) {
            ofTime_.push_back(folded(rule.condition.part(id), env_.numerics()));
            isWithin = true;
        }
        readTimeFreely_ = readTimeFreely_ || (term.calls(Form::Time) && !isWithin);
        std::ranges::for_each(formula.operandsOf(id),
                              [&, within = isWithin](model::TermId operand) { open.emplace_back(operand, within); });
    }
}

bool SharedTerms::update(const std::vector<model::Expression>& terms, std::vector<double>& values) {
    const rules::Slot anyCell = env_.layout.first();
    bool differs = values.size() != terms.size();
    values.resize(terms.size());
    for (std::size_t i = 0; i < terms.size(); ++i) {
        const double value = interpreter_.evaluate(terms[i], {&anyCell, 1})[0];
        differs = !isSameValue(std::exchange(values[i], value), value) || differs;
    }
    return differs;
}

bool SharedTerms::takeMeasures() {
    return update(ofMeasures_, lastOfMeasures_);
}

Time SharedTerms::nextJump(const StepClock& clock, Time end) {
    std::vector<double> values;
    env_.now.time = clock.seen;
    env_.stepSeconds = clock.length.seconds();
    update(ofTime_, values);
    for (Time time = clock.after(1); !ofTime_.empty() && time <= end && !time.isInfinite();
         time = time + clock.length) {
        env_.now.time = time;
        if (update(ofTime_, values)) {
            return time;
        }
    }
    return Time::infinity();
}

}  // namespace tessera::simulation
