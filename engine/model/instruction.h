#pragma once

#include "engine/model/formula.h"

namespace tessera::model {

/// One step of the interpreter's stack machine. Most do the work of one Term, which says what their members mean.
/// `index` is the term's neighbour, variable, element, draw or text, and `port` is its layer.
struct Instruction {
    enum class Code : std::uint8_t {
        Constant,
        Neighbour,
        Variable,
        Operation,
        Call,
        Tuple,
        Element,
        Fault,
        /// Leaves only the last of its operands on the stack, and copies it to the register `index` unless that is
        /// `noRegister`.
        Named,
        /// Pushes the value of the register `index`.
        Recall,
        Inside,
        Odd,
        Column,
        Edge,
        /// The code between Loop and Repeat runs once for each neighbour in a graph, and replaces the value on top each
        /// time. `index` is the loop's level.
        Loop,
        Repeat,
        /// Until the matching EndGuard, cells for which the value on top already settles `operation` have no effects.
        /// The branches of `if` are guarded by Equal and NotEqual: their condition, `index` values below the top, must
        /// be true or must not.
        Guard,
        EndGuard,
        Index,
    };
    using Role = Term::Role;

    static constexpr std::uint32_t noRegister = UINT32_MAX;
    static constexpr std::uint32_t mostLevels = Term::mostLevels;
    static constexpr std::uint32_t thisPort = Term::thisPort;

    Code code = Code::Constant;
    language::Operator operation = language::Operator::Add;
    std::uint32_t operands = 0;
    std::uint32_t index = 0;
    std::uint32_t port = 0;
    double number = 0;
    const language::Function* function = nullptr;
    language::Span span{};
    const Table::Column* column = nullptr;
    language::Span name{};
    Role role = Role::Whole;
    bool implied = false;
    bool isCondition = false;
    std::uint8_t order = 0;
    bool salted = false;
    const EdgeColumn* edges = nullptr;
    /// The term whose value the instruction computes, if any.
    TermId term = noTerm;

    /// The instruction that computes a term from its operands on the stack.
    static Instruction of(const Term& term);

    [[nodiscard]] bool calls(language::Function::Form form) const {
        return code == Code::Call && function->form == form;
    }
};

}  // namespace tessera::model
