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
    std::shared_ptr<const Interpreter::Course> course{};
    /// The expression's term in the course, or none if a fault came first. Terms before `first` are earlier results'.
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
    /// Of the rules up to the one that fired.
    std::vector<ExpressionTrace> conditions;
    const model::Rule* fired = nullptr;
    /// Its delay, its variables and its outputs.
    std::vector<ExpressionTrace> results;
    std::optional<RuleFault> fault;
    /// What these expressions read, by neighbour and port.
    std::map<std::pair<std::uint32_t, std::uint32_t>, double> neighbours;
    /// Before the evaluation.
    std::vector<double> variables;
    /// Holds the tuples among these values.
    TuplePool tuples;
};

/// Evaluates a list for one cell as the run is about to, and undoes all effects.
RuleTrace traceRules(const model::RuleList& list, Slot cell, const Environment& environment);

}  // namespace tessera::rules
