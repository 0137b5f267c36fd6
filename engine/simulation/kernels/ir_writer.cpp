#include "engine/simulation/kernels/ir_writer.h"

#include <cmath>
#include <set>

#include "engine/rules/native/kernel_call.h"
#include "engine/simulation/kernels/kernel_calls.h"

namespace tessera::rules {

namespace {

constexpr int costOfCall = 100;

}  // namespace

IrWriter::IrWriter(Program program, const CellLayout& layout, int lanes)
    : KernelText(lanes, lanes > 1 && vectorWidthOfKernels() < rowLanes), program(std::move(program)), layout_(layout) {}

IrWriter::Value IrWriter::plane(std::size_t index) {
    return element("double", entry(offsetof(KernelCall, planes), index), slot);
}

void IrWriter::narrow(const Value& cells, const std::string& otherwise) {
    branch(any(cells), otherwise);
    active_ = lanes > 1 ? cells : truth(true);
}

void IrWriter::leave(const Scope& scope) {
    for (; known_.size() > scope.known; known_.pop_back()) {
        values_.erase(known_.back());
    }
    active_ = scope.active;
}

Node IrWriter::adopt(const Value& value, bool isTruth) {
    const Node node = program.graph.input(isTruth);
    values_[node] = value.as(isTruth ? mask : real);
    return node;
}

int IrWriter::cost(std::vector<Node> nodes) const {
    int total = 0;
    std::set<Node> seen;
    for (std::vector<Node> waiting = std::move(nodes); !waiting.empty() && total < costOfCall;) {
        const Node next = waiting.back();
        waiting.pop_back();
        if (next != Graph::none && !program.graph[next].uniform && !values_.contains(next) &&
            seen.insert(next).second) {
            const Graph::Entry& entry = program.graph[next];
            total += isCall(entry.op) ? costOfCall : 1;
            waiting.insert(waiting.end(), entry.operands.begin(), entry.operands.end());
        }
    }
    return total;
}

bool IrWriter::isCostly(std::vector<Node> nodes) const {
    constexpr std::size_t mostCheapNodes = 12;
    constexpr int branchCostInRow = 64;
    constexpr int branchCostInList = 12;
    // Each rule has some bookkeeping too.
    return nodes.size() > mostCheapNodes || cost(std::move(nodes)) > (lanes > 1 ? branchCostInRow : branchCostInList);
}

std::vector<Node> IrWriter::nodesOf(std::size_t first, std::size_t last) const {
    std::vector<Node> nodes;
    for (std::size_t i = first;
         i <= last && i < program.rules.size() && program.rules[i].list == program.rules[first].list; ++i) {
        const Program::Rule& rule = program.rules[i];
        nodes.insert(nodes.end(), {rule.condition, rule.delay});
        for (const auto* assignments : {&rule.variables, &rule.outputs}) {
            std::ranges::transform(*assignments, std::back_inserter(nodes), &std::pair<std::uint32_t, Node>::second);
        }
    }
    return nodes;
}

IrWriter::Value IrWriter::value(Node node) {
    const Graph::Entry entry = program.graph[node];
    if (const auto number = program.graph.constant(node)) {
        if (program.readsNumbers && node < program.givenNodes && std::isfinite(*number) && *number != 0 &&
            *number != 1) {
            return uniform(node, false);
        }
        return entry.isTruth ? truth(*number == 1) : Value::number(std::bit_cast<double>(entry.bits)).as(real);
    }
    if (entry.uniform) {
        return uniform(node, entry.isTruth);
    }
    if (!values_.contains(node)) {
        Value computed = compute(node);
        values_[node] = std::move(computed);
        known_.push_back(node);
    }
    return values_[node];
}

IrWriter::Value IrWriter::compute(Node node) {
    static const std::map<Op, const char*> binary{
        {Op::Add, "fadd"},      {Op::Subtract, "fsub"},        {Op::Multiply, "fmul"}, {Op::Divide, "fdiv"},
        {Op::Less, "fcmp olt"}, {Op::LessOrEqual, "fcmp ole"}, {Op::Equal, "fcmp oeq"}};
    static const std::map<Op, const char*> intrinsics{
        {Op::Abs, "fabs"},       {Op::Sqrt, "sqrt"},           {Op::Floor, "floor"},      {Op::Ceil, "ceil"},
        {Op::Truncate, "trunc"}, {Op::RoundEven, "nearbyint"}, {Op::CopySign, "copysign"}};
    const Graph::Entry entry = program.graph[node];
    switch (entry.op) {
        case Op::Load: return load("double", this->entry(offsetof(KernelCall, planes), entry.index), entry.distances);
        case Op::Far:
        case Op::Edge: return loadInLoop(node);
        case Op::Fold: return lanes > 1 ? foldEachLane(node) : fold(node);
        case Op::Position: return convert("sitofp", position(entry.index), "double");
        case Op::Inside: return flag(offsetof(KernelCall, inside), entry.distances);
        case Op::Odd: return flag(offsetof(KernelCall, parities), {});
        default: break;
    }
    const auto [first, second, third] = entry.operands;
    const auto testsNan = [this](Node operand) {
        return program.graph[operand].op == Op::IsNan && !program.graph[operand].uniform && !needsCall(operand);
    };
    if (entry.op == Op::Or && testsNan(first) && testsNan(second)) {
        const Value one = value(program.graph[first].operands[0]);
        return where("fcmp uno", one, value(program.graph[second].operands[0]));
    }
    const Value a = value(first);
    switch (entry.op) {
        case Op::Column: return gather(node, a);
        case Op::Negate: return negative(a);
        case Op::IsNan: return where("fcmp uno", a, a);
        case Op::Not: return negation(a);
        case Op::And: return both(a, lazily(second, a, true));
        case Op::Or: return either(a, lazily(second, a, false));
        case Op::Select: {
            const Value b = lazily(second, a, true);
            return select(a, b, lazily(third, a, false));
        }
        case Op::Call:
        case Op::Row:
        case Op::Unit:
        case Op::Draw: {
            if (entry.op == Op::Unit && lanes > 1) {
                return firstUnits(entry.index);
            }
            const Value b = second != Graph::none ? value(second) : a;
            return writeCall(*this, node, entry, a, b, active_,
                             third != Graph::none ? value(third) : Value("double", "0.0"));
        }
        default: break;
    }
    if (binary.contains(entry.op)) {
        const Value b = value(second);
        return entry.isTruth ? where(binary.at(entry.op), a, b) : apply(binary.at(entry.op), a, b);
    }
    return callBuiltIn(intrinsics.at(entry.op), second != Graph::none ? std::vector{a, value(second)} : std::vector{a});
}

void IrWriter::computeByRegisters(std::span<const Node> nodes) {
    constexpr int half = rowLanes / 2;
    constexpr int fewSteps = 16;
    const auto suitsHalves = [this](const Graph::Entry& entry) {
        return entry.op != Op::Position && entry.op != Op::Input && !entry.calls;
    };
    const std::set<Node> needed = program.graph.reachedFrom({nodes.begin(), nodes.end()},
                                                            [](const Graph::Entry& entry) { return !entry.uniform; });
    if (vectorWidthOfKernels() >= rowLanes || cost({nodes.begin(), nodes.end()}) <= fewSteps ||
        !std::ranges::all_of(needed, [&](Node node) { return suitsHalves(program.graph[node]); })) {
        return;
    }
    const Value whole = slot;
    auto known = std::exchange(values_, {});
    const Scope outside = scope();
    const auto [count, wide] = setLanes(half, true);
    std::array<std::vector<Value>, 2> halves;
    for (std::vector<Value>& values : halves) {
        std::ranges::transform(nodes, std::back_inserter(values), [this](Node node) { return value(node); });
        leave(outside);
        slot = apply("add", whole, half);
    }
    setLanes(count, wide);
    slot = whole;
    values_ = std::move(known);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        if (!program.graph[nodes[i]].uniform && !values_.contains(nodes[i])) {
            values_[nodes[i]] = join(halves[0][i], halves[1][i]);
            known_.push_back(nodes[i]);
        }
    }
}

bool IrWriter::needsCall(Node node) const {
    std::set<Node> seen;
    for (std::vector waiting{node}; !waiting.empty();) {
        const Node next = waiting.back();
        waiting.pop_back();
        if (next != Graph::none && program.graph[next].calls && !values_.contains(next) && seen.insert(next).second) {
            if (isCall(program.graph[next].op)) {
                return true;
            }
            waiting.insert(waiting.end(), program.graph[next].operands.begin(), program.graph[next].operands.end());
        }
    }
    return false;
}

void IrWriter::makeSureCalls(std::vector<Node> nodes) {
    std::set<Node> sure;
    while (!nodes.empty()) {
        const Node next = nodes.back();
        nodes.pop_back();
        if (next != Graph::none && program.graph[next].calls && sure.insert(next).second) {
            const Graph::Entry& entry = program.graph[next];
            const bool chooses = entry.op == Op::Select || entry.op == Op::And || entry.op == Op::Or;
            nodes.insert(nodes.end(), entry.operands.begin(),
                         chooses || entry.op == Op::Fold ? entry.operands.begin() + 1 : entry.operands.end());
        }
    }
    for (const Node node : sure) {
        if (isCall(program.graph[node].op)) {
            value(node);
        }
    }
}

IrWriter::Value IrWriter::lazily(Node node, const Value& needed, bool wanted) {
    // What two branches share is written twice, so in a deep nest there has to be an end to branching.
    // A long kernel is slow to compile, and no longer fits the processor's cache of instructions.
    constexpr std::size_t mostCopies = 11;
    constexpr std::size_t mostCopied = 4000;
    constexpr std::size_t spareNames = 1000;
    const std::size_t nodes = program.graph.size();
    if (!needsCall(node) || namesUsed() > nodes + std::min(mostCopies * nodes, mostCopied) + spareNames) {
        return value(node);
    }
    const Value cells = both(active_, wanted ? needed : negation(needed));
    const Value condition = any(cells);
    const Scope outside = scope();
    const std::string joined = newLabel();
    const std::string before = block();
    branch(condition, joined);
    active_ = lanes > 1 ? cells : truth(true);
    const Value computed = value(node);
    const std::string from = block();
    leave(outside);
    jumpTo(joined);
    return merge(computed, from, "zeroinitializer", before);
}

void IrWriter::writeShortCut(const std::function<void(const Require&)>& write) {
    const Scope outside = scope();
    const std::string otherwise = newLabel();
    active_ = active_.empty() ? truth(true) : active_;
    write([&](const Value& holds) { branch(holds, otherwise); });
    goTo("next");
    leave(outside);
    startBlock(otherwise);
}

void IrWriter::writeEither(const std::function<void(const Require&)>& usual, const std::function<void()>& otherwise) {
    const Scope outside = scope();
    const std::string other = newLabel();
    const std::string joined = newLabel();
    active_ = truth(true);
    usual([&](const Value& holds) { branch(holds, other); });
    goTo(joined);
    leave(outside);
    startBlock(other);
    otherwise();
    leave(outside);
    jumpTo(joined);
}

IrWriter::Value IrWriter::valuesOf(Node node) {
    if (node < program.givenNodes) {
        return addressFor(node);
    }
    const Graph::Entry& column = program.graph[node];
    return table(fmt::format("column{}", column.index), program.graph.valuesOf(column));
}

IrWriter::Value IrWriter::gather(Node column, const Value& rows) {
    const Value values = valuesOf(column);
    const Value indices = convert("fptosi", rows, "i32");
    Value found(real, "poison");
    for (int lane = 0; lane < lanes; ++lane) {
        const Value one = read(element("double", values, lanes > 1 ? extract(indices, lane) : indices));
        found = lanes > 1 ? insert(found, one, lane) : one;
    }
    return program.graph[column].isTruth ? where("fcmp one", found, "0.0") : found;
}

IrWriter::Value IrWriter::position(std::size_t axis) {
    const CellLayout::Axis& along = layout_.axis(axis);
    Value place = convert("trunc", slot, "i32");
    if (lanes > 1) {
        place = apply("add", spread(place, lanes), sequence(typeOf("i32"), 0, 1));
    }
    return apply("sub", apply("urem", apply("udiv", place, along.stride), along.extent),
                 static_cast<Slot>(along.offset));
}

void IrWriter::writeRules(const Value& active, const std::function<void(std::size_t, const Value&)>& fire) {
    active_ = active.as(mask);
    const Scope outside = scope();
    forgetDraws();
    const Value waiting = variable(mask);
    const Value zone = program.zoned ? load("i16", field(offsetof(KernelCall, zones))) : "";
    for (std::size_t index = 0; index < program.rules.size();) {
        const std::uint32_t list = program.rules[index].list;
        const std::string done = newLabel();
        if (program.zoned) {
            narrow(both(active, where("icmp eq", zone, list)), done);
        }
        for (bool known = true; index < program.rules.size() && program.rules[index].list == list; ++index) {
            known = known && program.rules[index].condition != Graph::none;
            if (known) {
                writeRule(index, waiting, done, fire);
            }
        }
        jumpTo(done);
        leave(outside);
    }
}

void IrWriter::writeRule(std::size_t index, const Value& waiting, const std::string& done,
                         const std::function<void(std::size_t, const Value&)>& fire) {
    rule_ = index;
    const Value candidates = active_;
    const std::string after = newLabel();
    store(candidates, waiting);
    // Terms are taken in turn, and a costly one only if some cell still needs it. What comes before the first such
    // branch stays known to the later rules.
    std::optional<Scope> shared;
    Value holds = candidates;
    bool first = true;
    for (std::vector<Node> terms{program.rules[index].condition}; !terms.empty();) {
        const Node term = terms.back();
        terms.pop_back();
        if (const Graph::Entry& entry = program.graph[term]; entry.op == Op::And && cost({term}) > 0) {
            terms.insert(terms.end(), {entry.operands[1], entry.operands[0]});
            continue;
        }
        if (!std::exchange(first, false) && isCostly({term})) {
            shared = shared.value_or(scope());
            narrow(holds, after);
        }
        holds = both(holds, value(term));
    }
    shared = shared.value_or(scope());
    constexpr std::size_t fewRules = 8;
    // Outside rules that are few and cheap, cells tend to come in patches that take the same rule.
    const bool branches =
        lanes == 1 || program.rules.size() > fewRules || program.graph[program.rules[index].condition].uniform;
    const bool always = lanes > 1 && program.graph.constant(program.rules[index].condition) == 1;
    if (!always && (branches || isCostly(nodesOf(index, index)))) {
        narrow(holds, after);
    }
    if (program.rules[index].hasResults && (lanes == 1 || program.rules[index].suitsRows)) {
        std::vector<Node> needed = nodesOf(index, index);
        // In a kernel that takes one cell at a time, the delay may turn out not to be needed.
        needed[1] = lanes > 1 ? needed[1] : Graph::none;
        makeSureCalls(std::move(needed));
        fire(index, holds);
    }
    leave(*shared);
    if (lanes == 1) {
        goTo(done);
        startBlock(after);
        return;
    }
    store(apply("xor", candidates, holds), waiting);
    jumpTo(after);
    active_ = read(waiting);
    constexpr std::size_t rulesAhead = 4;
    if (branches || isCostly(nodesOf(index + 1, index + rulesAhead))) {
        narrow(Value(active_), done);
    }
}

}  // namespace tessera::rules
