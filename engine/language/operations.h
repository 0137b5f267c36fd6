#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "engine/base/value.h"
#include "engine/language/functions.h"

// The operators of the rule language: how each is written, and what it gives for numbers and `?`.
// Truth values are 1, 0 and `?`.
namespace tessera::language {

enum class Operator : std::uint8_t {
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Not,
    And,
    Or,
    Xor,
    Implies,
    Equivalent,
};

/// How tightly operators bind, from the loosest. The five connectives share one level, as in CD++.
namespace precedence {
inline constexpr int connective = 1;
inline constexpr int negation = 2;
inline constexpr int comparison = 3;
inline constexpr int sum = 4;
inline constexpr int product = 5;
inline constexpr int sign = 6;
}  // namespace precedence

/// The settings of a run that decide what an operator gives.
struct Numerics {
    /// Whether to use CD++'s arithmetic instead of the standard one.
    bool cdpp = false;
    double tolerance = defaultTolerance;
    /// The run's random seed. It is unset while there is no run.
    std::optional<std::uint64_t> seed{};
};

constexpr double truth(bool holds) {
    return holds ? 1 : 0;
}

inline double logicalAnd(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
}

inline double logicalOr(double a, double b) {
    return a == 1 || b == 1 ? 1 : a + b;
}

inline double logicalXor(double a, double b) {
    return std::abs(a - b);
}

inline double implies(double a, double b) {
    return a == 0 || b == 1 ? 1 : a * b;
}

inline double equivalent(double a, double b) {
    return truth(equalNumbers(a, b, 0));
}

/// `a < b`. The result is undefined if one operand is `?`, and false if both are.
inline double less(double a, double b) {
    return std::isnan(a) != std::isnan(b) ? undefined : truth(a < b);
}

/// `a <= b`, given the answer to `a = b`. The result is undefined if one operand is `?`, and true if both are.
inline double lessOrEqual(double a, double b, bool equal) {
    return std::isnan(a) != std::isnan(b) ? undefined : truth(equal || a < b);
}

/// A divisor within `tolerance` of zero gives `?`.
inline double divide(double a, double b, double tolerance) {
    return std::abs(b) <= tolerance ? undefined : a / b;
}

inline double bounded(double x, Numerics numerics) {
    return numerics.cdpp ? saturate(x) : x;
}

/// Describes one operator. It is a row of the table that the parser, the evaluators and the printers all read.
struct Operation {
    enum class Trait : std::uint8_t {
        None,
        /// The inspector lists the operands of `a + b + c` side by side.
        Chains,
        /// In the classic dialect, the right operand has no effects where the left one settles the result.
        ShortCircuits,
        ChainsAndShortCircuits,
        ComparesTuples,
    };

    Operator id;
    std::string_view symbol;
    int precedence;
    std::uint32_t operands;
    Type takes;
    Type gives;
    Trait trait;
    /// Computes the result. A unary operator ignores the second operand.
    double (*apply)(double, double, Numerics);

    [[nodiscard]] bool chains() const { return trait == Trait::Chains || trait == Trait::ChainsAndShortCircuits; }
    [[nodiscard]] bool shortCircuits() const {
        return trait == Trait::ShortCircuits || trait == Trait::ChainsAndShortCircuits;
    }
};

// The table is in the header so that the interpreter's loops can inline each row.
#define OF(expression) [](double a, [[maybe_unused]] double b, [[maybe_unused]] Numerics n) { return expression; }
inline constexpr auto operations = [] {
    using enum Operator;
    using enum Operation::Trait;
    using namespace precedence;
    constexpr Type value = Type::Value;
    constexpr Type condition = Type::Condition;
    return std::to_array<Operation>({
        {Negate, "-", sign, 1, value, value, None, OF(-a)},
        {Add, "+", sum, 2, value, value, Chains, OF(bounded(a + b, n))},
        {Subtract, "-", sum, 2, value, value, None, OF(bounded(a - b, n))},
        {Multiply, "*", product, 2, value, value, Chains, OF(bounded(a * b, n))},
        {Divide, "/", product, 2, value, value, None, OF(bounded(divide(a, b, n.cdpp ? n.tolerance : 0), n))},
        {Equal, "=", comparison, 2, value, condition, ComparesTuples, OF(truth(equalNumbers(a, b, n.tolerance)))},
        {NotEqual, "!=", comparison, 2, value, condition, ComparesTuples, OF(truth(!equalNumbers(a, b, n.tolerance)))},
        {Less, "<", comparison, 2, value, condition, None, OF(less(a, b))},
        {LessOrEqual, "<=", comparison, 2, value, condition, None,
         OF(lessOrEqual(a, b, equalNumbers(a, b, n.tolerance)))},
        {Greater, ">", comparison, 2, value, condition, None, OF(less(b, a))},
        {GreaterOrEqual, ">=", comparison, 2, value, condition, None,
         OF(lessOrEqual(b, a, equalNumbers(a, b, n.tolerance)))},
        {Not, "not", negation, 1, condition, condition, None, OF(1 - a)},
        {And, "and", connective, 2, condition, condition, ChainsAndShortCircuits, OF(logicalAnd(a, b))},
        {Or, "or", connective, 2, condition, condition, ChainsAndShortCircuits, OF(logicalOr(a, b))},
        {Xor, "xor", connective, 2, condition, condition, ShortCircuits, OF(logicalXor(a, b))},
        {Implies, "imp", connective, 2, condition, condition, ShortCircuits, OF(implies(a, b))},
        {Equivalent, "eqv", connective, 2, condition, condition, None, OF(equivalent(a, b))},
    });
}();
#undef OF

/// The index of an operator's row in the table.
inline std::size_t rowOf(Operator id) {
    static constexpr auto rows = [] {
        std::array<std::uint8_t, operations.size()> places{};
        for (std::size_t row = 0; row < operations.size(); ++row) {
            places[static_cast<std::size_t>(operations[row].id)] = static_cast<std::uint8_t>(row);
        }
        return places;
    }();
    return rows[static_cast<std::size_t>(id)];
}

inline const Operation& operationOf(Operator id) {
    return operations[rowOf(id)];
}

/// The operator that is written between two operands as `text`, or null.
inline const Operation* findInfix(std::string_view text) {
    const auto* found = std::ranges::find_if(
        operations, [=](const Operation& operation) { return operation.operands == 2 && operation.symbol == text; });
    return found != operations.end() ? found : nullptr;
}

}  // namespace tessera::language
