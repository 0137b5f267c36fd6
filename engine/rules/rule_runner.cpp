#include "engine/rules/rule_runner.h"

#include <algorithm>

namespace tessera::rules {

RuleRunner::RuleRunner(const Environment& environment) : env_(environment), interpreter_(environment) {
    for (const model::RuleList& list : environment.space.ruleLists) {
        tallies.emplace_back(list.rules.size());
    }
}

void RuleRunner::run(const model::RuleList& list, Cells cells, FiringSink& sink) {
    std::array<Slot, batchSize> waiting;
    std::array<Slot, batchSize> matched;
    std::array<bool, batchSize> undecided;
    std::size_t remaining = cells.size();
    std::ranges::copy(cells, waiting.begin());
    std::fill_n(undecided.begin(), remaining, false);

    for (const model::Rule& rule : list.rules) {
        const double* holds = interpreter_.evaluate(rule.condition, {waiting.data(), remaining});
        std::size_t matches = 0;
        std::size_t kept = 0;
        for (std::size_t i = 0; i < remaining; ++i) {
            // Without a branch, because which cells match is as good as random.
            matched[matches] = waiting[i];
            waiting[kept] = waiting[i];
            undecided[kept] = undecided[i] || std::isnan(holds[i]);
            matches += holds[i] == 1 ? 1 : 0;
            kept = i + 1 - matches;
        }
        remaining = kept;
        if (matches > 0 && counting) {
            Tally& tally = tallies[&list - env_.space.ruleLists.data()][&rule - list.rules.data()];
            tally = {tally.firings + matches, matched[0]};
        }
        if (matches > 0) {
            sink.fired(fire(rule, {matched.data(), matches}));
        }
        if (remaining == 0) {
            return;
        }
    }
    for (std::size_t i = 0; i < remaining; ++i) {
        sink.unmatched(list, waiting[i], undecided[i]);
    }
}

Firing RuleRunner::fire(const model::Rule& rule, Cells cells) {
    std::copy_n(interpreter_.evaluate(rule.delay, cells), cells.size(), delays_.begin());
    for (const model::Assignment& assignment : rule.variables) {
        const double* values = interpreter_.evaluate(assignment.value, cells);
        for (std::size_t i = 0; assignment.target && i < cells.size(); ++i) {
            env_.planes.variables[*assignment.target][cells[i]] = values[i];
        }
    }
    rows_.resize(std::max(rows_.size(), rule.outputs.size() * batchSize));
    for (std::size_t output = 0; output < rule.outputs.size(); ++output) {
        std::copy_n(interpreter_.evaluate(rule.outputs[output].value, cells), cells.size(), &rows_[output * batchSize]);
    }
    return {rule, cells, delays_.data(), rows_.data()};
}

}  // namespace tessera::rules
