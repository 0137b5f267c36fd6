// The part of IrWriter that draws random numbers in a row.
//
// A draw costs the same for one lane as for eight, and cells that take different rules need different draws. So the
// lanes that have no use for one draw make the one that they are likely to need next, and keep it.

#include <set>

#include "engine/rules/native/ir_writer.h"
#include "engine/rules/native/row_draws.h"

namespace tessera::rules {

namespace {

/// The number of the first Unit that these nodes need.
std::optional<std::uint32_t> firstDrawIn(const Graph& graph, std::vector<Node> nodes) {
    std::set<Node> seen;
    while (!nodes.empty()) {
        const Node next = nodes.back();
        nodes.pop_back();
        if (next != Graph::none && graph[next].calls && seen.insert(next).second) {
            nodes.insert(nodes.end(), graph[next].operands.begin(), graph[next].operands.end());
        }
    }
    const auto unit = std::ranges::find(seen, Op::Unit, [&](Node node) { return graph[node].op; });
    return unit != seen.end() ? std::optional(graph[*unit].index) : std::nullopt;
}

/// Those terms of a condition that differ from cell to cell and need no call.
Node plainPartOf(Graph& graph, Node condition) {
    Node plain = graph.truth(true);
    for (std::vector terms{condition}; !terms.empty();) {
        const Node term = terms.back();
        terms.pop_back();
        if (const Graph::Entry entry = graph[term]; !entry.calls && !entry.uniform) {
            plain = graph.both(plain, term);
        } else if (entry.op == Op::And) {
            terms.insert(terms.end(), {entry.operands[1], entry.operands[0]});
        }
    }
    return plain;
}

}  // namespace

void IrWriter::forgetDraws() {
    if (lanes > 1) {
        drawn_ = variable(real, "zeroinitializer");
        drawnNumbers_ = variable(real);
        line("store {} {}, ptr {}", real, literal("double", "-1.0"), drawnNumbers_);
    }
}

Node IrWriter::laterDraw() {
    constexpr std::size_t rulesAhead = 8;
    Graph& graph = program.graph;
    Node draw = Graph::none;
    for (std::size_t index = std::min(rule_ + rulesAhead, program.rules.size() - 1); index > rule_; --index) {
        const Program::Rule& rule = program.rules[index];
        if (rule.list != program.rules[rule_].list || rule.condition == Graph::none) {
            continue;
        }
        if (const auto own = firstDrawIn(graph, nodesOf(index, index))) {
            const Node number = adopt(literal("double", fmt::format("{}.0", *own)), false);
            draw = draw != Graph::none ? graph.select(plainPartOf(graph, rule.condition), number, draw) : number;
        }
    }
    return draw;
}

IrWriter::Value IrWriter::firstUnits(std::uint32_t draw) {
    const Value wanted = literal("double", fmt::format("{}.0", draw));
    const Value others = compare("fcmp une {} {}, {}", real, define("load {}, ptr {}", real, drawnNumbers_), wanted);
    const Scope outside = scope();
    const std::string join = newLabel();
    branch(any(both(active_, others)), join);
    const Node later = laterDraw();
    const Value numbers = later != Graph::none ? select(active_, real, wanted, value(later)) : wanted;
    const Value draws = define("zext <8 x i32> {} to <8 x i64>", define("fptosi {} {} to <8 x i32>", real, numbers));
    line("store {} {}, ptr {}", real, numbers, drawnNumbers_);
    line("store {} {}, ptr {}", real, writeFirstUnits(*this, cellIndices(), draws), drawn_);
    leave(outside);
    jumpTo(join);
    return define("load {}, ptr {}", real, drawn_);
}

/// As CellLayout::cellOf.
IrWriter::Value IrWriter::cellIndices() {
    Value index = position(0);
    for (std::size_t axis = 1; axis < layout_.shape().axes(); ++axis) {
        const Value scaled = define("mul {} {}, {}", typeOf("i32"), index,
                                    literal("i32", std::to_string(layout_.shape().sizes()[axis])));
        index = define("add {} {}, {}", typeOf("i32"), scaled, position(axis));
    }
    return define("zext {} {} to {}", typeOf("i32"), index, typeOf("i64"));
}

}  // namespace tessera::rules
