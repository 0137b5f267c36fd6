#pragma once

#include "engine/rules/native/program.h"

namespace tessera::rules {

/// The value of a subexpression, as nodes: a number, a condition as the two cases in which it is defined, or a tuple.
struct Operand {
    Node number = Graph::none;
    Node isTrue = Graph::none;
    Node isFalse = Graph::none;
    std::vector<Node> elements{};
    /// Where this node is false, the value is `?` in place of a tuple, and so are its elements.
    Node isTuple = Graph::none;
};

/// A condition that is never undefined.
Operand decided(Graph& graph, Node isTrue);
Operand asCondition(Graph& graph, const Operand& operand);

/// What a neighbour has on a port of tuples.
Operand tupleOf(Graph& graph, const Environment& environment, std::size_t neighbour, const Program::Port& port);
/// Translates a term that has a tuple among its operands. It handles taking an element, a choice among tuples of one
/// size, and a test for equality; for anything else, or for a fault, it returns nothing.
std::optional<Operand> lowerOnTuples(Graph& graph, const model::Term& term, std::span<const Operand> operands,
                                     double tolerance);

}  // namespace tessera::rules
