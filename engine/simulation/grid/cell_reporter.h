#pragma once

#include <map>

#include "engine/rules/rule_runner.h"
#include "engine/simulation/core/run_context.h"

namespace tessera::simulation {

/// Writes the errors and warnings about a cell, with the time and the values that the cell saw.
class CellReporter {
public:
    CellReporter(const rules::Environment& environment, RunContext& context) : env_(environment), context_(context) {}

    /// Describes a cell and the values that it sees, such as `in fire(3,4), where (0,-1) = 0, (0,0) = ?`.
    [[nodiscard]] std::string describe(rules::Slot cell) const;
    [[noreturn]] void fail(const rules::RuleFault& fault) const;

    /// Notes a cell for which no rule holds. The cells of a round are reported together, by finishRound().
    void unmatched(const model::RuleList& list, rules::Slot cell, bool undecided);
    void finishRound();

    /// Warns of rules that hold together and agree, and fails on those that do not.
    void checkOverlaps(const model::RuleList& list, rules::Cells cells, rules::RuleRunner& runner);

private:
    /// How many cells no rule of a list held for, and one of them to show.
    struct Unmatched {
        std::size_t count = 0;
        rules::Slot sample = 0;
    };

    const rules::Environment& env_;
    RunContext& context_;
    /// The cells that no rule held for, keyed by whether that is only a warning, then by rule list.
    std::map<std::pair<bool, const model::RuleList*>, Unmatched> unmatched_;
};

}  // namespace tessera::simulation
