#include "engine/simulation/kernels/pass_writer.h"

#include "engine/rules/native/kernel_call.h"
#include "engine/simulation/kernels/defined_form.h"

namespace tessera::simulation {

using rules::Node;

PassWriter::PassWriter(const rules::Program& program, const rules::Environment& environment)
    : ir(program, environment.layout, rules::IrWriter::rowLanes),
      table_(environment.space),
      isQuantized_(!environment.planes.own.empty()) {}

PassWriter::Value PassWriter::array(std::size_t index) {
    return ir.entry(offsetof(rules::KernelCall, arrays), index);
}

Node PassWriter::present(std::size_t target) {
    return ir.program.graph.load(isQuantized_ && target < table_.ports ? table_.own(target) : target);
}

std::map<std::size_t, Node> PassWriter::assignmentsOf(const rules::Program::Rule& rule) const {
    std::map<std::size_t, Node> assignments;
    std::ranges::for_each(rule.outputs, [&](const auto& each) { assignments[each.first] = each.second; });
    std::ranges::for_each(rule.variables,
                          [&](const auto& each) { assignments[table_.ports + each.first] = each.second; });
    return assignments;
}

PassWriter::Value PassWriter::changed(const Results& results, std::size_t target) {
    const auto& [before, after] = results.values.at(target);
    Value differs = ir.where("fcmp une", before, after);
    if (results.areDefined) {
        return differs;
    }
    const Value wasDefined = ir.where("fcmp ord", before, before);
    return ir.both(differs, ir.either(wasDefined, ir.where("fcmp ord", after, after)));
}

void PassWriter::write(std::span<const std::uint32_t> targets, const std::function<void(const Results&)>& store) {
    std::set<std::size_t> all(targets.begin(), targets.end());
    for (const rules::Program::Rule& rule : ir.program.rules) {
        std::ranges::for_each(rule.variables, [&](const auto& each) { all.insert(table_.ports + each.first); });
    }
    ir.slot = ir.apply("shl", ir.counter, 3);
    const Value active = ir.skipZeros(array(PassArrays::active));
    writeShortCut(all, active, store);

    Results results;
    // For each target, the kernel's variable with the value that the rules give it.
    std::map<std::size_t, Value> gathered;
    for (const std::size_t target : all) {
        const Value before = results.values[target].first = ir.value(present(target));
        ir.store(before, gathered[target] = ir.variable(ir.real));
    }
    const Value waiting = ir.variable(ir.laneBits);
    ir.store(active, waiting);
    ir.writeRules(ir.maskOf(active), [&](std::size_t index, const Value& cells) {
        for (const auto& [target, node] : assignmentsOf(ir.program.rules[index])) {
            if (const auto address = gathered.find(target); address != gathered.end()) {
                const Value value = ir.value(node);
                ir.store(ir.select(cells, value, ir.read(address->second)), address->second);
            }
        }
        const Value bits = ir.bitsOf(cells);
        ir.store(ir.apply("xor", ir.read(waiting), bits), waiting);
        ir.tally(ir.program, index, bits);
    });
    for (const auto& [target, address] : gathered) {
        results.values[target].second = ir.read(address);
    }
    const Value left = ir.read(waiting);
    results.done = ir.apply("xor", active, left);
    store(results);
    ir.store(left, byteOf(PassArrays::left));
}

/// A short rule such as a flux spends much of its time on testing its neighbours for `?`. This tests the result
/// instead, in groups whose cells are all active.
void PassWriter::writeShortCut(const std::set<std::size_t>& targets, const Value& active,
                               const std::function<void(const Results&)>& store) {
    constexpr std::size_t mostNodes = 300;
    rules::Graph& graph = ir.program.graph;
    if (!ir.program.firstRuleTakesAll() || graph.size() > mostNodes) {
        return;
    }
    const std::map<std::size_t, Node> assigned = assignmentsOf(ir.program.rules[0]);
    std::vector<Node> nodes;
    std::ranges::transform(targets, std::back_inserter(nodes), [&](std::size_t target) {
        return assigned.contains(target) ? assigned.at(target) : present(target);
    });
    const auto form = rules::DefinedForm::of(graph, nodes);
    if (!form) {
        return;
    }
    ir.writeShortCut([&](const rules::IrWriter::Require& require) {
        require(ir.isFull(active));
        form->write(ir, require);
        Results results{.done = -1, .areDefined = true};
        for (std::size_t i = 0; const std::size_t target : targets) {
            const Value before = ir.value(present(target));
            results.values[target] = {before, ir.value(form->results[i++])};
        }
        store(results);
    });
}

}  // namespace tessera::simulation
