#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/geometry/cell_graph.h"
#include "engine/language/functions.h"
#include "engine/language/syntax.h"
#include "engine/model/table.h"

namespace tessera::model {

/// One step in evaluating an expression, on a stack machine. Conditions are values too: 1, 0 or `?`.
struct Instruction {
    enum class Code : std::uint8_t {
        Constant,
        /// `port` of the neighbour at `index` in the neighbourhood. Beyond the ports, that is an attribute. In a graph,
        /// `index` is 0 for the cell itself, or else the level of the Loop whose neighbour is meant.
        Neighbour,
        /// The variable at `index`.
        Variable,
        Operation,
        /// `function`. `index` numbers a random draw, or names a port among the space's `texts`.
        Call,
        /// Of `operands` values.
        Tuple,
        /// Element `index`.
        Element,
        /// Stops the run with the message at `index` in the space's `texts`.
        Fault,
        /// Of its operands it leaves the last, and keeps that in the register `index` unless that is `noRegister`. So
        /// it
        /// ends a call, whose other operands are the arguments and local names, or gives a name its value.
        Named,
        /// The register `index`.
        Recall,
        /// The neighbour at `index` is a cell, and not beyond an open border.
        Inside,
        /// The cell's parity on its lattice.
        Odd,
        /// `column` at the key on top or, of a series, now.
        Column,
        /// `edges` on the edge from that neighbour of a graph. Without `edges`, the place of that edge among the
        /// cell's.
        Edge,
        /// The code between these two runs once for each neighbour in a graph, and replaces the value on top each time.
        /// `index` is their level, which is 1 for the outermost.
        Loop,
        Repeat,
        /// Until the matching EndGuard, cells for which the value on top already settles `operation` have no effects.
        /// That is all there is to see of short-circuiting, so evaluators need not branch. The branches of `if` are
        /// guarded by Equal and NotEqual: their condition, `index` values below the top, must be true or must not.
        Guard,
        EndGuard,
    };

    /// What a Named instruction stands for. It makes no difference to the value.
    enum class Role : std::uint8_t {
        /// All of a call, a let or a sum.
        Whole,
        /// An argument or a local name.
        Local,
        /// One that is the neighbour at `port`.
        Neighbour,
        /// What the neighbour at `port` gives a sum.
        Share,
    };

    static constexpr std::uint32_t noRegister = UINT32_MAX;
    /// How deep loops may nest.
    static constexpr std::uint32_t mostLevels = 6;
    /// The `index` of `portValue(thisPort)`.
    static constexpr std::uint32_t thisPort = UINT32_MAX;

    Code code = Code::Constant;
    language::Operator operation = language::Operator::Add;
    std::uint32_t operands = 0;
    std::uint32_t index = 0;
    std::uint32_t port = 0;
    double number = 0;
    const language::Function* function = nullptr;
    language::Span span{};
    const Table::Column* column = nullptr;
    /// Where the name that a Named or a Recall stands for is defined.
    language::Span name{};
    Role role = Role::Whole;
    /// The author did not write it: it is a step of a sum, or the like.
    bool implied = false;
    /// Of a Named or a Recall.
    bool isCondition = false;
    /// Of a Neighbour or a Variable: it reads this derivative of the trend, per second.
    std::uint8_t order = 0;
    /// Of a draw within a Loop: its last operand is no argument, but tells the neighbours apart.
    bool salted = false;
    const EdgeColumn* edges = nullptr;

    [[nodiscard]] bool calls(language::Function::Form form) const {
        return code == Code::Call && function->form == form;
    }
};

/// A checked expression, with every name resolved.
struct Expression {
    std::vector<Instruction> code;
    /// The most values that are on the stack at once.
    std::size_t depth = 0;
    bool random = false;
    std::size_t registers = 0;

    [[nodiscard]] language::Span span() const { return code.back().span; }
};

/// An expression of a rule, and the port or variable that gets its value.
struct Assignment {
    /// A port or a variable; none for an expression that is evaluated only for its effects.
    std::optional<std::uint32_t> target;
    Expression value;
};

/// A checked rule: when it applies, its delay and what it sets. It is evaluated in the order of its members.
struct Rule {
    language::Span span;
    Expression condition;
    Expression delay;
    std::vector<Assignment> variables;
    std::vector<Assignment> outputs;
};

/// The rules of one section, such as a local transition function. A cell follows the first that holds.
struct RuleList {
    std::string name;
    language::Span span;
    std::vector<Rule> rules;
    bool hasRandomCondition = false;
    /// The same neighbourhood may give another result later: a rule uses the time or a random draw.
    bool dependsOnTime = false;
    /// A rule reaches beyond its cell, through send, setArg or getArg.
    bool hasEffects = false;
    /// Those that it reads. Its cells evaluate at each of their rows.
    std::vector<const Table*> series{};
};

/// Calls `visit(instruction)` for every instruction of every rule.
template <typename Visit>
void forEachInstruction(const RuleList& list, Visit visit) {
    const auto visitAll = [&](const Expression& expression) {
        for (const Instruction& instruction : expression.code) {
            visit(instruction);
        }
    };
    for (const Rule& rule : list.rules) {
        visitAll(rule.condition);
        visitAll(rule.delay);
        for (const auto* assignments : {&rule.variables, &rule.outputs}) {
            for (const Assignment& assignment : *assignments) {
                visitAll(assignment.value);
            }
        }
    }
}

}  // namespace tessera::model
