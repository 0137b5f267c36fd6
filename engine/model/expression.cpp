#include "engine/model/expression.h"

namespace tessera::model {

RuleList listOf(std::vector<Rule> rules) {
    using Form = language::Function::Form;
    RuleList list{{}, {}, std::move(rules)};
    list.hasRandomCondition = std::ranges::any_of(list.rules, [](const Rule& rule) { return rule.condition.random; });
    forEachTerm(list, [&](const Term& term) {
        list.dependsOnTime = list.dependsOnTime || term.calls(Form::Time) || term.calls(Form::Random);
        list.hasEffects = list.hasEffects || term.calls(language::Function::ReachesOut);
        const Table* table = term.column != nullptr ? term.column->table : nullptr;
        if (table != nullptr && table->isSeries() && std::ranges::count(list.series, table) == 0) {
            list.series.push_back(table);
        }
        if (term.calls(Form::Measure) && std::ranges::count(list.measures, term.text) == 0) {
            list.measures.push_back(term.text);
        }
    });
    return list;
}

}  // namespace tessera::model
