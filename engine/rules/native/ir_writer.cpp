#include "engine/rules/native/ir_writer.h"

#include <set>

#include <fmt/ranges.h>

#include "engine/base/random_stream.h"
#include "engine/language/functions.h"
#include "engine/rules/native/kernel_call.h"

namespace tessera::rules {

namespace {

using Evaluate = language::Function::Evaluate;
using Draw = language::Function::Draw;

constexpr int costOfCall = 100;

// Kernels call these. The results of several lanes replace the first arguments.

double applyPure(Evaluate function, double a, double b) {
    return std::isunordered(a, b) ? undefined : function(a, b);
}

void applyToLanes(Evaluate function, double* a, const double* b, unsigned lanes, unsigned pure) {
    for (; lanes != 0; lanes &= lanes - 1) {
        const int lane = std::countr_zero(lanes);
        a[lane] = pure != 0 ? applyPure(function, a[lane], b[lane]) : function(a[lane], b[lane]);
    }
}

void drawForLanes(Draw draw, double* a, const double* b, unsigned lanes, unsigned index, const Environment* env,
                  std::uint64_t first) {
    for (; lanes != 0; lanes &= lanes - 1) {
        const int lane = std::countr_zero(lanes);
        RandomStream stream = env->randomStream(static_cast<Slot>(first + lane), index);
        a[lane] = draw(stream, a[lane], b[lane]);
    }
}

void findRows(const model::Table* table, double* keys, std::size_t lanes) {
    std::transform(keys, keys + lanes, keys, [=](double key) { return static_cast<double>(table->rowOf(key)); });
}

std::string pointerTo(std::uint64_t address) {
    return fmt::format("inttoptr (i64 {} to ptr)", address);
}

}  // namespace

IrWriter::IrWriter(Program program, const CellLayout& layout, int lanes)
    : program(std::move(program)),
      real(lanes > 1 ? "<8 x double>" : "double"),
      mask(lanes > 1 ? "<8 x i1>" : "i1"),
      layout_(layout),
      lanes_(lanes) {
    line("loop:\n%i = phi i64 [{}, %entry], [%following, %next]", field(offsetof(KernelCall, begin), "i64"));
}

std::string IrWriter::finish(const Value& step, const std::function<void()>& after) {
    jumpTo("next");
    line("%following = add i64 %i, {}", step);
    line("br i1 {}, label %loop, label %exit\nexit:",
         define("icmp ult i64 %following, {}", field(offsetof(KernelCall, end), "i64")));
    if (after) {
        after();
    }
    std::string text = "define void @kernel(ptr %call) nounwind \"min-legal-vector-width\"=\"512\" {\nentry:\n" +
                       head_ + "br label %loop\n" + body_ +
                       "ret void\n}\n"
                       "declare i64 @llvm.cttz.i64(i64, i1)\ndeclare i8 @llvm.ctpop.i8(i8)\ndeclare i8 "
                       "@llvm.cttz.i8(i8, i1)\ndeclare void "
                       "@llvm.masked.store.v8f64.p0(<8 x double>, ptr, i32, <8 x i1>)\n";
    for (const auto& [index, global] : columns_) {
        text += global + '\n';
    }
    for (const std::string_view name : {"fabs", "sqrt", "floor", "ceil", "trunc", "nearbyint", "copysign"}) {
        text += fmt::format("declare {0} @llvm.{1}.{2}f64({0}{3})\n", real, name, lanes_ > 1 ? "v8" : "",
                            name == "copysign" ? ", " + real : "");
    }
    return text;
}

IrWriter::Value IrWriter::defineIn(std::string& text, const std::string& instruction) {
    Value name = fmt::format("%v{}", names_++);
    text += name + " = " + instruction + '\n';
    return name;
}

IrWriter::Value IrWriter::hoist(const std::string& instruction) {
    Value& name = hoisted_[instruction];
    name = name.empty() ? defineIn(head_, instruction) : name;
    return name;
}

IrWriter::Value IrWriter::field(std::size_t offset, const char* type) {
    return hoist(
        fmt::format("load {}, ptr {}", type, hoist(fmt::format("getelementptr i8, ptr %call, i64 {}", offset))));
}

IrWriter::Value IrWriter::entry(std::size_t offset, std::size_t index) {
    return hoist(
        fmt::format("load ptr, ptr {}", hoist(fmt::format("getelementptr ptr, ptr {}, i64 {}", field(offset), index))));
}

IrWriter::Value IrWriter::plane(std::size_t index) {
    return element("double", entry(offsetof(KernelCall, planes), index), slot_);
}

IrWriter::Value IrWriter::variable(const std::string& type, const Value& first) {
    Value address = defineIn(head_, "alloca " + type);
    if (!first.empty()) {
        head_ += fmt::format("store {} {}, ptr {}\n", type, first, address);
    }
    return address;
}

std::string IrWriter::typeOf(const std::string& scalar) const {
    return lanes_ > 1 ? fmt::format("<{} x {}>", lanes_, scalar) : scalar;
}

IrWriter::Value IrWriter::literal(const std::string& type, const std::string& text) const {
    return lanes_ > 1 ? fmt::format("<{}>", fmt::join(std::vector(lanes_, type + ' ' + text), ", ")) : text;
}

IrWriter::Value IrWriter::broadcast(const std::string& type, const Value& scalar) {
    return lanes_ == 1 ? scalar
                       : hoist(fmt::format(
                             "shufflevector {0} {1}, {0} poison, <8 x i32> zeroinitializer", typeOf(type),
                             hoist(fmt::format("insertelement {} poison, {} {}, i32 0", typeOf(type), type, scalar))));
}

void IrWriter::startBlock(const std::string& label) {
    line("{}:", label);
    block_ = label;
}

void IrWriter::jumpTo(const std::string& label) {
    line("br label %{}", label);
    startBlock(label);
}

void IrWriter::branch(const Value& condition, const std::string& otherwise) {
    const std::string label = newLabel();
    line("br i1 {}, label %{}, label %{}", condition, label, otherwise);
    startBlock(label);
}

void IrWriter::narrow(const Value& cells, const std::string& otherwise) {
    branch(lanes_ > 1 ? define("icmp ne i8 {}, 0", define("bitcast <8 x i1> {} to i8", cells)) : cells, otherwise);
    active_ = lanes_ > 1 ? cells : "true";
}

void IrWriter::leave(const Scope& scope) {
    for (; known_.size() > scope.known; known_.pop_back()) {
        values_.erase(known_.back());
    }
    active_ = scope.active;
}

Node IrWriter::adopt(const Value& value, bool isTruth) {
    const Node node = program.graph.input(isTruth);
    values_[node] = value;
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
    return nodes.size() > mostCheapNodes || cost(std::move(nodes)) > (lanes_ > 1 ? branchCostInRow : branchCostInList);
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
        return entry.isTruth ? literal("i1", *number == 1 ? "true" : "false")
                             : literal("double", fmt::format("0x{:016X}", entry.bits));
    }
    if (entry.uniform) {
        const Value number = broadcast(
            "double",
            hoist(fmt::format("load double, ptr {}", hoist(fmt::format("getelementptr double, ptr {}, i64 {}",
                                                                       field(offsetof(KernelCall, uniforms)), node)))));
        return entry.isTruth ? hoist(fmt::format("fcmp one {} {}, zeroinitializer", real, number)) : number;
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
        case Op::Load: return load("double", plane(entry.index), entry.distances);
        case Op::Position: return position(entry.index);
        case Op::Inside: return flag(offsetof(KernelCall, inside), entry.distances);
        case Op::Odd: return flag(offsetof(KernelCall, parities), {});
        default: break;
    }
    const auto [first, second, third] = entry.operands;
    const Value a = value(first);
    switch (entry.op) {
        case Op::Column: return gather(entry, a);
        case Op::Negate: return define("fneg {} {}", real, a);
        case Op::IsNan: return define("fcmp uno {} {}, zeroinitializer", real, a);
        case Op::Not: return define("xor {} {}, {}", mask, a, literal("i1", "true"));
        case Op::And:
        case Op::Or:
            return define("{} {} {}, {}", entry.op == Op::And ? "and" : "or", mask, a,
                          lazily(second, a, entry.op == Op::And));
        case Op::Select: {
            const Value b = lazily(second, a, true);
            return define("select {0} {1}, {2} {3}, {2} {4}", mask, a, real, b, lazily(third, a, false));
        }
        case Op::Call:
        case Op::Row:
        case Op::Draw: return call(entry);
        default: break;
    }
    if (binary.contains(entry.op)) {
        return define("{} {} {}, {}", binary.at(entry.op), real, a, value(second));
    }
    return define("call {0} @llvm.{1}.{2}f64({0} {3}{4})", real, intrinsics.at(entry.op), lanes_ > 1 ? "v8" : "", a,
                  second != Graph::none ? fmt::format(", {} {}", real, value(second)) : "");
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
                         chooses ? entry.operands.begin() + 1 : entry.operands.end());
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
    constexpr std::size_t mostNamesPerNode = 12;
    constexpr std::size_t spareNames = 1000;
    if (!needsCall(node) || names_ > mostNamesPerNode * program.graph.size() + spareNames) {
        return value(node);
    }
    const Scope outside = scope();
    const std::string join = newLabel();
    const Value cells = define("and {} {}, {}", mask, active_,
                               wanted ? needed : define("xor {} {}, {}", mask, needed, literal("i1", "true")));
    const std::string before = block_;
    narrow(cells, join);
    const Value computed = value(node);
    const std::string from = block_;
    leave(outside);
    jumpTo(join);
    return define("phi {} [{}, %{}], [zeroinitializer, %{}]", program.graph[node].isTruth ? mask : real, computed, from,
                  before);
}

IrWriter::Value IrWriter::load(const char* type, const Value& here, CellLayout::Distances distances) {
    const auto at = [&](const Value& distance) {
        return define("load {}, ptr {}, align {}", typeOf(type), element(type, here, distance),
                      type == std::string_view("i8") ? 1 : sizeof(double));
    };
    const Value even = std::to_string(distances[0]);
    const Value odd = std::to_string(distances[1]);
    if (even == odd) {
        return at(even);
    }
    const Value isOdd = flag(offsetof(KernelCall, parities), {});
    if (lanes_ == 1) {
        return at(define("select i1 {}, i64 {}, i64 {}", isOdd, odd, even));
    }
    const Value ofOdd = at(odd);
    return define("select {0} {1}, {2} {3}, {2} {4}", mask, isOdd, typeOf(type), ofOdd, at(even));
}

IrWriter::Value IrWriter::flag(std::size_t offset, CellLayout::Distances distances) {
    return define("icmp ne {} {}, zeroinitializer", typeOf("i8"),
                  load("i8", element("i8", field(offset), slot_), distances));
}

IrWriter::Value IrWriter::gather(const Graph::Entry& column, const Value& rows) {
    const std::vector<double>& values = program.graph.valuesOf(column);
    std::string& global = columns_[column.index];
    if (global.empty()) {
        global = fmt::format("@column{} = private constant [{} x double] [", column.index, values.size());
        for (const double value : values) {
            global += fmt::format("double 0x{:016X},", std::bit_cast<std::uint64_t>(value));
        }
        global.back() = ']';
    }
    const Value indices = define("fptosi {} {} to {}", real, rows, typeOf("i32"));
    Value found = "poison";
    for (int lane = 0; lane < lanes_; ++lane) {
        const Value index = lanes_ > 1 ? define("extractelement {} {}, i32 {}", typeOf("i32"), indices, lane) : indices;
        const Value one =
            define("load double, ptr {}", define("getelementptr double, ptr @column{}, i32 {}", column.index, index));
        found = lanes_ > 1 ? define("insertelement {} {}, double {}, i32 {}", real, found, one, lane) : one;
    }
    return column.isTruth ? define("fcmp one {} {}, zeroinitializer", real, found) : found;
}

IrWriter::Value IrWriter::position(std::size_t axis) {
    const CellLayout::Axis& along = layout_.axis(axis);
    const std::string whole = typeOf("i32");
    Value place = define("trunc i64 {} to i32", slot_);
    if (lanes_ > 1) {
        place = define("shufflevector <8 x i32> {}, <8 x i32> poison, <8 x i32> zeroinitializer",
                       define("insertelement <8 x i32> poison, i32 {}, i32 0", place));
        place = define("add <8 x i32> {}, <i32 0, i32 1, i32 2, i32 3, i32 4, i32 5, i32 6, i32 7>", place);
    }
    for (const auto& [operation, number] :
         {std::pair{"udiv", along.stride}, {"urem", along.extent}, {"sub", static_cast<Slot>(along.offset)}}) {
        place = define("{} {} {}, {}", operation, whole, place, literal("i32", std::to_string(number)));
    }
    return define("sitofp {} {} to {}", whole, place, real);
}

IrWriter::Value IrWriter::call(const Graph::Entry& entry) {
    const Value a = value(entry.operands[0]);
    const Value b = entry.op == Op::Row ? a : value(entry.operands[1]);
    const std::string function = pointerTo(entry.bits);
    if (lanes_ == 1 && entry.op == Op::Call) {
        return entry.index == 1 ? define("call double {}(ptr {}, double {}, double {})",
                                         pointerTo(std::bit_cast<std::uint64_t>(&applyPure)), function, a, b)
                                : define("call double {}(double {}, double {})", function, a, b);
    }
    const Value first = hoist("alloca " + real + ", i32 2, align 64");
    const Value second = hoist(fmt::format("getelementptr {}, ptr {}, i64 1", real, first));
    line("store {0} {1}, ptr {2}\nstore {0} {3}, ptr {4}", real, a, first, b, second);
    if (entry.op == Op::Row) {
        line("call void {}(ptr {}, ptr {}, i64 {})", pointerTo(std::bit_cast<std::uint64_t>(&findRows)), function,
             first, lanes_);
        return define("load {}, ptr {}", real, first);
    }
    if (const auto many =
            entry.op == Op::Call ? language::evaluatorOfMany(std::bit_cast<Evaluate>(entry.bits)) : nullptr) {
        line("call void {}(ptr {}, ptr {}, i64 {})", pointerTo(std::bit_cast<std::uint64_t>(many)), first, second,
             lanes_);
        return define("load {}, ptr {}", real, first);
    }
    const Value lanes = lanes_ > 1 ? define("zext i8 {} to i32", define("bitcast <8 x i1> {} to i8", active_)) : "1";
    const bool draws = entry.op == Op::Draw;
    line("call void {}(ptr {}, ptr {}, ptr {}, i32 {}, i32 {}{})",
         pointerTo(draws ? std::bit_cast<std::uint64_t>(&drawForLanes) : std::bit_cast<std::uint64_t>(&applyToLanes)),
         function, first, second, lanes, entry.index,
         draws ? fmt::format(", ptr {}, i64 {}", field(offsetof(KernelCall, environment)), slot_) : "");
    return define("load {}, ptr {}", real, first);
}

void IrWriter::writeRules(const Value& active, const std::function<void(std::size_t, const Value&)>& fire) {
    active_ = active;
    const Scope outside = scope();
    const Value waiting = variable(mask);
    const Value zone = program.zoned ? define("load {}, ptr {}, align 2", typeOf("i16"),
                                              element("i16", field(offsetof(KernelCall, zones)), slot_))
                                     : "";
    for (std::size_t index = 0; index < program.rules.size();) {
        const std::uint32_t list = program.rules[index].list;
        const std::string done = newLabel();
        if (program.zoned) {
            narrow(define("and {} {}, {}", mask, active,
                          define("icmp eq {} {}, {}", typeOf("i16"), zone, literal("i16", std::to_string(list)))),
                   done);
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
    const Value candidates = active_;
    const std::string after = newLabel();
    line("store {} {}, ptr {}", mask, candidates, waiting);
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
        holds = define("and {} {}, {}", mask, holds, value(term));
    }
    shared = shared.value_or(scope());
    constexpr std::size_t fewRules = 8;
    // Outside rules that are few and cheap, cells tend to come in patches that take the same rule.
    const bool branches =
        lanes_ == 1 || program.rules.size() > fewRules || program.graph[program.rules[index].condition].uniform;
    if (branches || isCostly(nodesOf(index, index))) {
        narrow(holds, after);
    }
    if (program.rules[index].hasResults && (lanes_ == 1 || program.rules[index].suitsRows)) {
        makeSureCalls(nodesOf(index, index));
        fire(index, holds);
    }
    leave(*shared);
    if (lanes_ == 1) {
        line("br label %{}", done);
        startBlock(after);
        return;
    }
    line("store {} {}, ptr {}", mask, define("xor {} {}, {}", mask, candidates, holds), waiting);
    jumpTo(after);
    active_ = define("load {}, ptr {}", mask, waiting);
    constexpr std::size_t rulesAhead = 4;
    if (branches || isCostly(nodesOf(index + 1, index + rulesAhead))) {
        narrow(Value(active_), done);
    }
}

}  // namespace tessera::rules
