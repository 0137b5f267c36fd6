#pragma once

#include <map>
#include <optional>
#include <vector>

#include "engine/model/expression.h"
#include "engine/rules/environment.h"

namespace tessera::rules {

/// The value of every part of one expression in one cell, for a debugger to show.
struct ExpressionTrace {
    const model::Expression* expression = nullptr;
    /// One for each instruction, or fewer if a fault stopped them.
    std::vector<double> values{};

    /// In a graph, `expression` is this: the code as it ran, with a copy of each loop for each of the cell's
    /// neighbours.
    std::shared_ptr<const model::Expression> unrolled{};

    [[nodiscard]] bool isWhole() const { return values.size() == expression->code.size(); }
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
