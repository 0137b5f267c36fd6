#include "engine/simulation/kernels/list_kernel.h"

#include "engine/rules/native/kernel_call.h"
#include "engine/simulation/kernels/ir_writer.h"

namespace tessera::rules {

namespace {

int mayBeChange(const NewsJudge* judge, std::size_t port, std::size_t cell, double value) {
    return judge == nullptr || judge->isNews(port, static_cast<Slot>(cell), value) ? 1 : 0;
}

/// A plain i1 that is true if the rule may have changed an output. A cell that waits is often evaluated again to the
/// same values, and then its delay is not used. The test is worth making only for a costly delay.
IrWriter::Value anyChange(IrWriter& ir, const Program::Rule& rule) {
    if (!ir.needsCall(rule.delay)) {
        return ir.truth(true);
    }
    IrValue needed("i32", "0");
    for (const auto& [port, node] : rule.outputs) {
        const IrValue value = ir.value(node);
        needed = ir.apply("or", needed,
                          ir.call("i32", IrBuilder::pointer(std::bit_cast<std::uint64_t>(&mayBeChange)),
                                  {ir.field(offsetof(KernelCall, judge)), port, ir.slot, value}));
    }
    return ir.isSet(needed);
}

}  // namespace

std::string writeListKernel(Program program, const Environment& environment) {
    using Value = IrWriter::Value;
    IrWriter ir(std::move(program), environment.layout, 1);
    ir.slot = ir.convert("zext", ir.read(ir.element("i32", ir.field(offsetof(KernelCall, cells)), ir.counter)), "i64");
    const Value fired = ir.element("i32", ir.field(offsetof(KernelCall, rules)), ir.counter);
    const Value results = ir.element("double", ir.field(offsetof(KernelCall, results)),
                                     ir.apply("mul", ir.counter, ir.program.resultSize));
    ir.store(-1, fired);
    ir.writeRules(ir.truth(true), [&](std::size_t index, const Value& /*cells*/) {
        const Program::Rule& rule = ir.program.rules[index];
        // Everything is read before anything is written.
        std::vector<std::pair<Value, Value>> stores;
        const auto addResult = [&](Node node) {
            stores.emplace_back(ir.value(node), ir.element("double", results, stores.size()));
        };
        for (const auto* assignments : {&rule.variables, &rule.outputs}) {
            std::ranges::for_each(*assignments, [&](const auto& assignment) { ir.value(assignment.second); });
        }
        Graph& graph = ir.program.graph;
        const Value changes = anyChange(ir, rule);
        addResult(changes == ir.truth(true) ? rule.delay
                                            : graph.select(ir.adopt(changes, true), rule.delay, graph.number(0)));
        std::ranges::for_each(rule.outputs, addResult, &std::pair<std::uint32_t, Node>::second);
        std::ranges::for_each(rule.later, addResult);
        for (const auto& [variable, node] : rule.variables) {
            const Value value = ir.value(node);
            stores.emplace_back(value, ir.plane(environment.space.ports.size() + variable));
        }
        for (const auto& [value, address] : stores) {
            ir.store(value, address);
        }
        const auto number = static_cast<std::int32_t>(index);
        ir.store(ir.select(changes, Value(number).as("i32"), firedUnchanged(number)), fired);
    });
    return ir.finish();
}

}  // namespace tessera::rules
