#pragma once

#include <array>
#include <unordered_map>
#include <vector>

#include "engine/rules/interpreter.h"

namespace tessera::rules {

/// The delays and outputs that one rule gave, for the cells in which it was the first to hold.
struct Firing {
    const model::Rule& rule;
    Cells cells;
    /// The delay of each cell in milliseconds, as the rule computed it.
    const double* delays;
    /// A row of batchSize values for each of the rule's outputs.
    const double* rows;

    [[nodiscard]] const double* values(std::size_t output) const { return rows + output * batchSize; }
};

/// Receives the outcome of evaluating cells: what each rule gave, and the cells for which none holds.
class FiringSink {
public:
    virtual ~FiringSink() = default;

    virtual void fired(const Firing& firing) = 0;
    /// No rule holds for `cell`. `undecided` says that some condition was undefined rather than false.
    virtual void unmatched(const model::RuleList& list, Slot cell, bool undecided) = 0;
};

/// How often a rule has fired, and in which cell it did so last.
struct Tally {
    std::uint64_t firings = 0;
    Slot cell = 0;
};

/// Finds the first rule that holds for each cell of a batch, and evaluates it.
class RuleRunner {
public:
    explicit RuleRunner(const Environment& environment);

    /// Evaluates a rule list for a batch of cells, and passes the outcome to `sink`. Throws RuleFault.
    void run(const model::RuleList& list, Cells cells, FiringSink& sink);

    /// Evaluates a rule's delay, assigns its variables and computes its outputs. Valid until the next call.
    Firing fire(const model::Rule& rule, Cells cells);

    [[nodiscard]] Interpreter& interpreter() { return interpreter_; }

    /// The firing counts, indexed by rule list and rule. They are not saved with a run's state, so they count from the
    /// point at which it was loaded.
    std::vector<std::vector<Tally>> tallies;
    bool counting = true;

private:
    /// The shortest code of a rule: its condition, and its delay, variables and outputs together.
    struct Code {
        model::Expression condition;
        model::Expression results;
    };

    const Code& codeOf(const model::Rule& rule);
    Firing fire(const model::Rule& rule, const Code& code, Cells cells);

    const Environment& env_;
    Interpreter interpreter_;
    std::vector<double> rows_;
    /// A rule gets its code when it is first needed. `listed_` finds it quickly, by rule list and rule.
    std::unordered_map<const model::Rule*, Code> code_;
    std::vector<std::vector<const Code*>> listed_;
};

}  // namespace tessera::rules
