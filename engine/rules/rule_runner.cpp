#include "engine/rules/rule_runner.h"

#include <algorithm>

#include "engine/model/expressions/lowering.h"

namespace tessera::rules {

RuleRunner::RuleRunner(const Environment& environment) : env_(environment), interpreter_(environment) {
    for (const model::RuleList& list : environment.space.ruleLists) {
        tallies.emplace_back(list.rules.size());
        listed_.emplace_back(list.rules.size());
    }
}

const RuleRunner::Code& RuleRunner::codeOf(const model::Rule& rule) {
    const auto [known, added] = code_.try_emplace(&rule);
    if (added) {
        model::Formula::Constants constants;
        rule.formula().fold(env_.numerics(), constants);
        known->second = {lowered(rule.condition.formula, {&rule.condition.root, 1}, &constants),
                         lowered(rule.condition.formula, rule.results(), &constants)};
    }
    return known->second;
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
        const Code*& code = listed_[place][index];
        code = code != nullptr ? code : &codeOf(list.rules[index]);
        const double* holds = interpreter_.evaluate(code->condition, {waiting.data(), remaining});
        std::size_t matches = 0;
        std::size_t kept = 0;
        for (std::size_t i = 0; i < remaining; ++i) {
            // This has no branch, because which cells match is as good as random.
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
            sink.fired(fire(list.rules[index], *code, {matched.data(), matches}));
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
    return fire(rule, codeOf(rule), cells);
}

Firing RuleRunner::fire(const model::Rule& rule, const Code& code, Cells cells) {
    const double* row = interpreter_.evaluate(code.results, cells);
    rows_.resize(std::max(rows_.size(), (1 + rule.outputs.size()) * batchSize));
    std::copy_n(row, cells.size(), rows_.begin());
    for (const model::Assignment& assignment : rule.variables) {
        row += batchSize;
        for (std::size_t i = 0; assignment.target && i < cells.size(); ++i) {
            env_.planes.variables[*assignment.target][cells[i]] = row[i];
        }
    }
    for (std::size_t output = 1; output <= rule.outputs.size(); ++output) {
        std::copy_n(row + output * batchSize, cells.size(), &rows_[output * batchSize]);
    }
    return {rule, cells, rows_.data(), rows_.data() + batchSize};
}

}  // namespace tessera::rules
