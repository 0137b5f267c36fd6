#include "engine/simulation/kernels/kernel_calls.h"

#include "engine/language/functions.h"
#include "engine/rules/native/kernel_call.h"

namespace tessera::rules {

namespace {

using Evaluate = language::Function::Evaluate;
using Draw = language::Function::Draw;
using Value = KernelText::Value;

// Kernels call the next four functions. The results of several lanes replace the first arguments.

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
                  std::uint64_t first, double salt) {
    for (; lanes != 0; lanes &= lanes - 1) {
        const int lane = std::countr_zero(lanes);
        RandomStream stream = env->randomStream(static_cast<Slot>(first + lane), index, salt);
        a[lane] = draw(stream, a[lane], b[lane]);
    }
}

void findRows(const model::Table* table, double* keys, std::size_t lanes) {
    std::transform(keys, keys + lanes, keys, [=](double key) { return static_cast<double>(table->rowOf(key)); });
}

template <typename Address>
Value pointerTo(Address address) {
    return IrBuilder::pointer(std::bit_cast<std::uint64_t>(address));
}

/// Calls a function's vector form, passing the lanes in registers, as many at a time as those hold.
Value callOnVectors(KernelText& text, const language::VectorForm& form, const Value& x) {
    const auto width = static_cast<int>(widestVector());
    const Value function = pointerTo(vectorFunction(form.function));
    std::vector<Value> parts;
    for (int first = 0; first < text.lanes; first += width) {
        parts.push_back(text.call({"double", width}, function, {text.part(x, first, width)}));
    }
    while (parts.size() > 1) {
        for (std::size_t i = 0; i < parts.size() / 2; ++i) {
            parts[i] = text.join(parts[2 * i], parts[2 * i + 1]);
        }
        parts.resize(parts.size() / 2);
    }
    const Value defined = form.aboveZeroOnly ? text.where("fcmp ogt", x, "0.0") : text.where("fcmp ord", x, parts[0]);
    return text.select(defined, parts[0], Value::number(undefined));
}

}  // namespace

Value writeCall(KernelText& text, Node id, const Graph::Key& node, const Value& a, const Value& b, const Value& active,
                const Value& salt) {
    const Value function = pointerTo(node.bits);
    const auto evaluate = node.op == Op::Call ? std::bit_cast<Evaluate>(node.bits) : nullptr;
    if (evaluate != nullptr && text.lanes == 1) {
        return node.index == 1 ? text.call("double", pointerTo(&applyPure), {function, a, b})
                               : text.call("double", function, {a, b});
    }
    if (const auto form = language::vectorFormOf(evaluate); form && widestVector() > 1) {
        return callOnVectors(text, *form, a);
    }
    const Value first = text.scratch(text.real, 2);
    const Value second = text.once([&] { return text.element(text.real, first, 1); });
    const Value lanes = text.lanes > 1 ? text.convert("zext", text.bitsOf(active), "i32") : Value(1).as("i32");
    const Value index = Value(node.index).as("i32");
    text.store(a, first);
    text.store(b, second);
    if (node.op == Op::Row) {
        text.call("void", pointerTo(&findRows), {text.addressFor(id), first, text.lanes});
    } else if (isRandom(node.op)) {
        text.call(
            "void", pointerTo(&drawForLanes),
            {function, first, second, lanes, index, text.field(offsetof(KernelCall, environment)), text.slot, salt});
    } else if (const auto many = language::evaluatorOfMany(evaluate)) {
        text.call("void", pointerTo(many), {first, second, text.lanes});
    } else {
        text.call("void", pointerTo(&applyToLanes), {function, first, second, lanes, index});
    }
    return text.read(text.real, first);
}

}  // namespace tessera::rules
