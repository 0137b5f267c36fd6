#pragma once

#include "engine/rules/native/graph.h"

// Gives nodes the operators of doubles and of truth values, so that one template serves for computing a value and for
// writing the code that computes it.
namespace tessera::rules {

/// A node whose value is true or false.
struct TruthNode {
    Graph* graph = nullptr;
    Node node = Graph::none;

    friend TruthNode operator&&(TruthNode a, TruthNode b) { return {a.graph, a.graph->both(a.node, b.node)}; }
    friend TruthNode operator||(TruthNode a, TruthNode b) { return {a.graph, a.graph->either(a.node, b.node)}; }
    friend TruthNode operator!(TruthNode a) { return {a.graph, a.graph->negation(a.node)}; }
};

/// A node whose value is a number. Where a double takes its place, that becomes a constant of the other's graph.
struct RealNode {
    Graph* graph = nullptr;
    Node node = Graph::none;
    double constant = 0;

    RealNode() = default;
    RealNode(Graph& owner, Node made) : graph(&owner), node(made) {}
    RealNode(double number) : constant(number) {}  // NOLINT(google-explicit-constructor)

    [[nodiscard]] Node in(Graph& owner) const { return graph != nullptr ? node : owner.number(constant); }

    friend RealNode operator+(RealNode a, RealNode b) { return apply(Op::Add, a, b); }
    friend RealNode operator-(RealNode a, RealNode b) { return apply(Op::Subtract, a, b); }
    friend RealNode operator*(RealNode a, RealNode b) { return apply(Op::Multiply, a, b); }
    friend RealNode operator/(RealNode a, RealNode b) { return apply(Op::Divide, a, b); }
    friend TruthNode operator<(RealNode a, RealNode b) { return compare(Op::Less, a, b); }
    friend TruthNode operator<=(RealNode a, RealNode b) { return compare(Op::LessOrEqual, a, b); }
    friend TruthNode operator==(RealNode a, RealNode b) { return compare(Op::Equal, a, b); }

    friend RealNode floor(RealNode a) { return {*a.graph, a.graph->make(Op::Floor, a.node)}; }
    friend RealNode ceil(RealNode a) { return {*a.graph, a.graph->make(Op::Ceil, a.node)}; }
    friend RealNode truncated(RealNode a) { return {*a.graph, a.graph->make(Op::Truncate, a.node)}; }
    friend RealNode copysign(RealNode a, RealNode b) { return apply(Op::CopySign, a, b); }
    friend TruthNode equalNumbers(RealNode a, RealNode b, double tolerance) {
        return {a.graph, a.graph->equal(a.node, b.node, tolerance)};
    }

private:
    /// At least one of `a` and `b` has to be a node, and not a bare constant.
    static RealNode apply(Op op, RealNode a, RealNode b) {
        Graph& owner = *(a.graph != nullptr ? a : b).graph;
        const Node first = a.in(owner);
        return {owner, owner.make(op, first, b.in(owner))};
    }
    static TruthNode compare(Op op, RealNode a, RealNode b) {
        const RealNode result = apply(op, a, b);
        return {result.graph, result.node};
    }
};

inline RealNode choose(TruthNode condition, RealNode a, RealNode b) {
    Graph& graph = *condition.graph;
    const Node first = a.in(graph);
    return {graph, graph.select(condition.node, first, b.in(graph))};
}

}  // namespace tessera::rules
