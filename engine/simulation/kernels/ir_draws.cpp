// The part of IrWriter that draws random numbers in a row.
//
// A draw costs the same for one lane as for eight, and cells that take different rules need different draws. So the
// lanes that have no use for one draw make the one that they are likely to need next, and keep it.

#include <set>

#include "engine/simulation/kernels/ir_writer.h"
#include "engine/simulation/kernels/row_draws.h"

namespace tessera::rules {

namespace {

/// The number of the first Unit that these nodes need.
std::optional<std::uint32_t> firstDrawIn(const Graph& graph, std::vector<Node> nodes) {
    const std::set<Node> seen =
        graph.reachedFrom(std::move(nodes), [](const Graph::Entry& entry) { return entry.calls; });
    const auto unit = std::ranges::find(seen, Op::Unit, [&](Node node) { return graph[node].op; });
    return unit != seen.end() ? std::optional(graph[*unit].index) : std::nullopt;
}

/// The conjunction of those terms of a condition that differ from cell to cell and need no call.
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
        store("-1.0", drawnNumbers_);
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
            const Node number = adopt(Value::number(*own), false);
            draw = draw != Graph::none ? graph.select(plainPartOf(graph, rule.condition), number, draw) : number;
        }
    }
    return draw;
}

IrWriter::Value IrWriter::firstUnits(std::uint32_t draw) {
    if (drawn_.empty()) {
        return writeFirstUnits(*this, program.generator, cellIndices(), literal("i64", draw));
    }
    const Value wanted = Value::number(draw).as(real);
    const Value others = where("fcmp une", read(drawnNumbers_), wanted);
    const Scope outside = scope();
    const std::string joined = newLabel();
    branch(any(both(active_, others)), joined);
    const Node later = laterDraw();
    const Value numbers = later != Graph::none ? select(active_, wanted, value(later)) : wanted;
    const Value draws = convert("zext", convert("fptosi", numbers, "i32"), "i64");
    store(numbers, drawnNumbers_);
    store(writeFirstUnits(*this, program.generator, cellIndices(), draws), drawn_);
    leave(outside);
    jumpTo(joined);
    return read(drawn_);
}

/// The index of each lane's cell. Dividing vectors is slow, and every draw would wait for it, so this divides only for
/// the first lane and the last. The other lanes follow the first up to the end of its row, and lead up to the last from
/// there.
IrWriter::Value IrWriter::cellIndices() {
    const std::uint32_t extent = layout_.axis(1).extent;
    if (extent < rowLanes) {
        return convert("zext", indicesOfLanes(), "i64");
    }
    const Value whole = slot;
    const auto [count, wide] = setLanes(1, false);
    const Value first = indicesOfLanes();
    slot = apply("add", whole, rowLanes - 1);
    const Value last = indicesOfLanes();
    slot = whole;
    setLanes(count, wide);
    const Value leftInRow = apply("sub", extent, apply("urem", convert("trunc", slot, "i32"), extent));
    const Shape& shape = layout_.shape();
    const auto step = static_cast<int>(shape.cellCount() / shape.rows() / shape.columns());
    const Value isInFirstRow = test("icmp slt", sequence(typeOf("i32"), 0, 1), spread(leftInRow, lanes));
    const Value ofFirstRow = spread(first, lanes);
    const Value start = choose(isInFirstRow, ofFirstRow, spread(apply("sub", last, (rowLanes - 1) * step), lanes));
    return convert("zext", apply("add", sequence(typeOf("i32"), 0, step), start), "i64");
}

/// Computes each lane's cell index as CellLayout::cellOf does, in 32 bits.
IrWriter::Value IrWriter::indicesOfLanes() {
    Value index = position(0);
    for (std::size_t axis = 1; axis < layout_.shape().axes(); ++axis) {
        const Value scaled = apply("mul", index, layout_.shape().sizes()[axis]);
        index = apply("add", scaled, position(axis));
    }
    return index;
}

}  // namespace tessera::rules
