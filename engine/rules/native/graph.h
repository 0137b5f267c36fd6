#pragma once

#include <array>
#include <bit>
#include <functional>
#include <map>
#include <set>
#include <span>
#include <vector>

#include "engine/rules/cell_layout.h"

namespace tessera::rules {

using Node = std::uint32_t;

/// Plain operations on doubles and on truth values, without the language's special cases.
enum class Op : std::uint8_t {
    Number,
    Truth,
    Milliseconds,
    Seconds,
    /// The present value of the series' column at `bits`.
    Series,
    /// The number at the address `bits`, which the run changes between evaluations.
    Given,
    /// A value that the kernel supplies: a number or, with `index` 1, a truth value.
    Input,
    /// The value in plane `index` of the slot that lies `distances` away from the cell.
    Load,
    /// The cell's coordinate on axis `index`.
    Position,
    // The next four operations are for the cells of a graph; `level` says which loop over edges they belong to.
    /// The value in plane `index` of the neighbour at the loop's current edge.
    Far,
    /// An element of the array of doubles at `bits`: that of the loop's edge or, at level 0, that of the cell. Without
    /// an array, the index of the edge among the cell's edges.
    Edge,
    /// The loop's value so far.
    Carried,
    /// A loop over the cell's edges. The second operand replaces the value so far, which starts as the first.
    Fold,
    /// These two are truth values: the slot at `distances` is no halo, and the cell's parity is odd.
    Inside,
    Odd,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Abs,
    Sqrt,
    Floor,
    Ceil,
    Truncate,
    RoundEven,
    CopySign,
    Select,
    /// The graph's column `index`, at the row that the operand gives. It is a truth value if `bits` is 1.
    Column,
    /// A call of a function from the function table. With `index` 1, an undefined argument gives `?` without a call.
    Call,
    /// The row that the table at `bits` has for a key, as Table::rowOf gives it.
    Row,
    /// The random draw numbered `index`, made by the function at `bits`. Unit gives the first uniform number of the
    /// draw's stream. A third operand is the salt.
    Unit,
    Draw,
    // These give truth values. Comparisons with NaN are false.
    Less,
    LessOrEqual,
    Equal,
    IsNan,
    And,
    Or,
    Not,
};

/// What the passes over a Graph need to know of an operation.
struct OpTraits {
    /// The result is the same in every cell, whatever the operands.
    bool isUniform = false;
    /// Graph::compute can work out the result from the operands alone.
    bool isComputed = false;
    bool givesTruth = false;
    /// A NaN among the operands makes the result NaN, or false.
    bool passesNan = false;
    /// The operation is costly: native code calls a function or runs a loop for it.
    bool isCall = false;
};

constexpr OpTraits traitsOf(Op op) {
    switch (op) {
        case Op::Number:
        case Op::Milliseconds:
        case Op::Seconds:
        case Op::Given:
        case Op::Series: return {.isUniform = true};
        case Op::Truth: return {.isUniform = true, .givesTruth = true};
        case Op::Input:
        case Op::Load:
        case Op::Position:
        case Op::Far:
        case Op::Edge:
        case Op::Carried: break;
        case Op::Fold:
        case Op::Unit:
        case Op::Draw: return {.isCall = true};
        case Op::Inside:
        case Op::Odd: return {.givesTruth = true};
        case Op::Add:
        case Op::Subtract:
        case Op::Multiply:
        case Op::Divide:
        case Op::Negate:
        case Op::Abs:
        case Op::Sqrt: return {.isComputed = true, .passesNan = true};
        case Op::Floor:
        case Op::Ceil:
        case Op::Truncate:
        case Op::RoundEven:
        case Op::CopySign:
        case Op::Select:
        case Op::Column: return {.isComputed = true};
        case Op::Call:
        case Op::Row: return {.isComputed = true, .isCall = true};
        case Op::Less:
        case Op::LessOrEqual:
        case Op::Equal: return {.isComputed = true, .givesTruth = true, .passesNan = true};
        case Op::IsNan:
        case Op::And:
        case Op::Or:
        case Op::Not: return {.isComputed = true, .givesTruth = true};
    }
    return {};
}

constexpr bool isCall(Op op) {
    return traitsOf(op).isCall;
}

constexpr bool isRandom(Op op) {
    return op == Op::Unit || op == Op::Draw;
}

/// The form in which rules are simplified before they are compiled: a graph of plain operations.
/// Each node is made once, so expressions share what they have in common. Constants are folded as the nodes are made,
/// and a node's operands come before it.
class Graph {
public:
    static constexpr Node none = UINT32_MAX;

    /// What makes two nodes the same: the operation and all that it is applied to.
    struct Key {
        Op op = Op::Number;
        std::array<Node, 3> operands{none, none, none};
        /// A number's bits, the address of a function or a column, or an input's serial number.
        std::uint64_t bits = 0;
        std::uint32_t index = 0;
        CellLayout::Distances distances{};
        std::uint32_t level = 0;

        friend auto operator<=>(const Key&, const Key&) = default;
    };

    /// A node, and what is known of its value.
    struct Entry : Key {
        bool isTruth = false;
        /// The value is the same in every cell, so it is computed once for each instant, outside the kernel.
        bool uniform = false;
        bool neverNan = false;
        /// This node, or one that it needs, calls a function or runs a loop for each cell.
        bool calls = false;
        /// A bit for each loop that the node depends on, and so cannot be computed outside of.
        std::uint32_t levels = 0;
    };

    [[nodiscard]] const Entry& operator[](Node node) const { return entries_[node]; }
    [[nodiscard]] std::size_t size() const { return entries_.size(); }
    [[nodiscard]] std::optional<double> constant(Node node) const;

    Node make(const Key& key);
    Node make(Op op, Node a = none, Node b = none, Node c = none) { return make({op, {a, b, c}}); }
    Node number(double value) { return make({.bits = std::bit_cast<std::uint64_t>(value)}); }
    Node truth(bool holds) { return make({.op = Op::Truth, .bits = std::bit_cast<std::uint64_t>(holds ? 1.0 : 0.0)}); }
    Node input(bool isTruth) { return make({.op = Op::Input, .bits = size(), .index = isTruth ? 1U : 0U}); }
    Node load(std::size_t plane, CellLayout::Distances distances = {}) {
        return make({.op = Op::Load, .index = static_cast<std::uint32_t>(plane), .distances = distances});
    }

    Node both(Node a, Node b) { return make(Op::And, a, b); }
    Node either(Node a, Node b) { return make(Op::Or, a, b); }
    Node negation(Node a) { return make(Op::Not, a); }
    Node select(Node condition, Node a, Node b) { return make(Op::Select, condition, a, b); }
    Node bothNan(Node a, Node b) { return both(make(Op::IsNan, a), make(Op::IsNan, b)); }
    /// A node that compares two numbers as the function equalNumbers does.
    Node equal(Node a, Node b, double tolerance);
    /// Like equal(), but false if either number is undefined.
    Node within(Node a, Node b, double tolerance);

    /// A node that looks up `row` in `values`, which has an element for each number that `row` can be.
    Node column(Node row, std::vector<double> values, bool isTruth = false);
    [[nodiscard]] const std::vector<double>& valuesOf(const Key& column) const { return columns_[column.index]; }

    /// The roots and the nodes that they need, by way of the operations that `follows` accepts.
    [[nodiscard]] std::set<Node> reachedFrom(std::vector<Node> roots,
                                             const std::function<bool(const Entry&)>& follows) const;

    /// What an operation gives for these operands, with truth values as 1 and 0.
    [[nodiscard]] double compute(const Key& key, double a, double b, double c) const;

private:
    [[nodiscard]] std::optional<Node> simplified(const Key& key);
    /// A node's values in cells of each parity, if nothing else decides them.
    [[nodiscard]] std::optional<std::array<double, 2>> byParity(Node node) const;
    std::optional<Node> foldedByParity(const Key& key);
    std::optional<Node> foldedByRow(const Key& key);
    /// True if a number is NaN, or a truth value false, wherever the slot at `distances` is halo.
    [[nodiscard]] bool failsInHalo(Node node, CellLayout::Distances distances, int depth) const;
    /// True for a finite constant, and for a choice between two.
    [[nodiscard]] bool isFiniteChoice(Node node) const;
    Node add(const Key& key);

    std::vector<Entry> entries_;
    std::map<Key, Node> nodes_;
    std::vector<std::vector<double>> columns_;
    /// The index of each column in `columns_`, keyed by the bits of its values.
    std::map<std::vector<std::uint64_t>, std::uint32_t> columnIndices_;
};

}  // namespace tessera::rules
