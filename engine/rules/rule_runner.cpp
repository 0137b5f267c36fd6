#include "engine/rules/rule_runner.h"

#include <algorithm>

#include "engine/rules/folding.h"

namespace tessera::rules {

RuleRunner::RuleRunner(const Environment& environment) : env_(environment), interpreter_(environment) {
    for (const model::RuleList& list : environment.space.ruleLists) {
        tallies.emplace_back(list.rules.size());
        const auto fold = [this](const model::Assignment& assignment) {
            return model::Assignment{assignment.target, folded(assignment.value, interpreter_)};
        };
        std::vector<model::Rule>& rules = folded_.emplace_back();
        rules.reserve(list.rules.size());
        for (const model::Rule& rule : list.rules) {
            model::Rule& quick = rules.emplace_back(
                model::Rule{rule.span, folded(rule.condition, interpreter_), folded(rule.delay, interpreter_), {}, {}});
            std::ranges::transform(rule.variables, std::back_inserter(quick.variables), fold);
            std::ranges::transform(rule.outputs, std::back_inserter(quick.outputs), fold);
            foldedOf_.emplace(&rule, &quick);
        }
    }
}

void RuleRunner::run(const model::RuleList& list, Cells cells, FiringSink& sink) {
    std::array<Slot, batchSize> waiting;
    std::array<Slot, batchSize> matched;
    std::array<bool, batchSize> undecided;
    std::size_t remaining = cells.size();
    std::ranges::copy(cells, waiting.begin());
    std::fill_n(undecided.begin(), remaining, false);

    const std::size_t place = &list - env_.space.ruleLists.data();
    for (std::size_t index = 0; index < list.rules.size(); ++index) {
        const model::Rule& quick = folded_[place][index];
        const double* holds = interpreter_.evaluate(quick.condition, {waiting.data(), remaining});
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
            Tally& tally = tallies[place][index];
            tally = {tally.firings + matches, matched[0]};
        }
        if (matches > 0) {
            sink.fired(fire(list.rules[index], quick, {matched.data(), matches}));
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
    // The rules of a state graph are in no list.
    const auto quick = foldedOf_.find(&rule);
    return fire(rule, quick != foldedOf_.end() ? *quick->second : rule, cells);
}

Firing RuleRunner::fire(const model::Rule& rule, const model::Rule& quick, Cells cells) {
    std::copy_n(interpreter_.evaluate(quick.delay, cells), cells.size(), delays_.begin());
    for (const model::Assignment& assignment : quick.variables) {
        const double* values = interpreter_.evaluate(assignment.value, cells);
        for (std::size_t i = 0; assignment.target && i < cells.size(); ++i) {
            env_.planes.variables[*assignment.target][cells[i]] = values[i];
        }
    }
    rows_.resize(std::max(rows_.size(), quick.outputs.size() * batchSize));
    for (std::size_t output = 0; output < quick.outputs.size(); ++output) {
        std::copy_n(interpreter_.evaluate(quick.outputs[output].value, cells), cells.size(),
                    &rows_[output * batchSize]);
    }
    return {rule, cells, delays_.data(), rows_.data()};
}

}  // namespace tessera::rules
