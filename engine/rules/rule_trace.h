#pragma once

#include <map>
#include <optional>
#include <vector>

#include "engine/model/expression.h"
#include "engine/rules/interpreter.h"

namespace tessera::rules {

/// The value of every part of one expression in one cell, for a debugger to show.
struct ExpressionTrace {
    const model::Expression* expression = nullptr;
    /// For each instruction of the expression's own code, the last value of its term. Empty after a fault.
    std::vector<double> values{};
    /// Always null: `course` has a copy of each loop's step.
    std::shared_ptr<const model::Expression> unrolled{};
    /// The terms as the cell computed them. A rule's results share theirs.
    std::shared_ptr<const Interpreter::EvaluationTrace> course{};
    /// The expression's term in `course`, or noTerm if a fault came first. The terms before `first` belong to earlier
    /// results of the rule.
    model::TermId root = model::noTerm;
    model::TermId first = 0;

    [[nodiscard]] bool isWhole() const { return root != model::noTerm; }
    /// The value of the whole expression. isWhole() has to be true.
    [[nodiscard]] double value() const { return course->values[root]; }
};

/// All that one cell computes in one evaluation of a rule list, to explain why it got its value.
struct RuleTrace {
    const model::RuleList* list = nullptr;
    CellIndex cell{};
    /// The traces of the rules' conditions, up to that of the rule that fired.
    std::vector<ExpressionTrace> conditions;
    const model::Rule* fired = nullptr;
    /// The traces of the fired rule's delay, variables and outputs.
    std::vector<ExpressionTrace> results;
    std::optional<RuleFault> fault;
    /// The neighbours' values that these expressions read, keyed by neighbour and port.
    std::map<std::pair<std::uint32_t, std::uint32_t>, double> neighbours;
    /// The cell's variables as they were before the evaluation.
    std::vector<double> variables;
    /// Holds the tuples among these values.
    TuplePool tuples;
};

/// Evaluates a list for one cell as the run is about to, and undoes all effects.
RuleTrace traceRules(const model::RuleList& list, Slot cell, const Environment& environment);

}  // namespace tessera::rules
