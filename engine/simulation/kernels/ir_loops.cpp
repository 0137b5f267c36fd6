// The part of IrWriter that writes loops over the edges of a graph.

#include <set>

#include "engine/rules/native/kernel_call.h"
#include "engine/simulation/kernels/ir_writer.h"

namespace tessera::rules {

IrWriter::Value IrWriter::loadInLoop(Node node) {
    const Graph::Entry entry = program.graph[node];
    if (entry.level == 0) {
        // The array has no room beyond the last cell for the lanes that reach there.
        const Value address = element("double", addressFor(node), slot);
        return lanes == 1 ? read(address) : readLanes(real, address, bitcast(bitsOf(active_), typeOf("i1")));
    }
    const Turn& turn = turns_.at(entry.level);
    if (entry.op == Op::Far) {
        return read(element("double", this->entry(offsetof(KernelCall, planes), entry.index), turn.source));
    }
    return entry.bits != 0 ? read(element("double", addressFor(node), turn.edge))
                           : convert("sitofp", apply("sub", turn.edge, turn.first), "double");
}

void IrWriter::hoistFrom(Node step, std::uint32_t level) {
    std::set<Node> seen;
    for (std::vector waiting{step}; !waiting.empty();) {
        const Node next = waiting.back();
        waiting.pop_back();
        if (next == Graph::none || !seen.insert(next).second) {
            continue;
        }
        if (const Graph::Entry entry = program.graph[next]; entry.levels >> level == 0) {
            value(next);
        } else {
            waiting.insert(waiting.end(), entry.operands.begin(), entry.operands.end());
        }
    }
}

IrWriter::Value IrWriter::fold(Node node) {
    const Graph::Entry loop = program.graph[node];

    const auto indexAt = [this](std::size_t array, const Value& place) {
        return convert("zext", read(element("i32", field(array), place)), "i64");
    };
    const Value soFar = variable("double");
    const Value edge = variable("i64");
    store(value(loop.operands[0]), soFar);
    hoistFrom(loop.operands[1], loop.level);
    const Value first = indexAt(offsetof(KernelCall, edgeStarts), slot);
    const Value end = indexAt(offsetof(KernelCall, edgeStarts), apply("add", slot, 1));
    store(first, edge);
    const std::string done = newLabel();
    branch(test("icmp ult", first, end), done);

    const std::string again = newLabel();
    jumpTo(again);
    const Scope outside = scope();
    const Value current = read(edge);
    turns_[loop.level] = {first, current, indexAt(offsetof(KernelCall, edgeSources), current)};
    const Node carried = known_.emplace_back(program.graph.make({.op = Op::Carried, .level = loop.level}));
    values_[carried] = read(soFar);
    store(value(loop.operands[1]), soFar);
    leave(outside);
    const Value following = apply("add", current, 1);
    store(following, edge);
    goTo(test("icmp ult", following, end), again, done);
    startBlock(done);
    return read(soFar);
}

IrWriter::Value IrWriter::foldEachLane(Node node) {
    const Value results = variable(real, "zeroinitializer");
    const Value left = variable(laneBits);
    const Value all = bitsOf(active_);
    store(all, left);
    const std::string done = newLabel();
    branch(isSet(all), done);

    const std::string again = newLabel();
    jumpTo(again);
    const Value bits = read(left);
    const Value lane = callBuiltIn("cttz", {convert("zext", bits, "i64"), {"i1", "true"}});
    const Scope outside = scope();
    const Value firstSlot = std::exchange(slot, apply("add", slot, lane));
    auto ofAllLanes = std::exchange(values_, {});
    const auto [count, wideMasks] = setLanes(1, false);
    active_ = truth(true);
    const Value result = fold(node);
    store(result, element("double", results, lane));
    leave(outside);
    setLanes(count, wideMasks);
    values_ = std::move(ofAllLanes);
    slot = firstSlot;

    const Value rest = apply("and", bits, apply("sub", bits, 1));
    store(rest, left);
    goTo(isSet(rest), again, done);
    startBlock(done);
    return read(results);
}

}  // namespace tessera::rules
