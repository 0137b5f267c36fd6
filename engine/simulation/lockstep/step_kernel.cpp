#include "engine/simulation/lockstep/step_kernel.h"

#include <ranges>

#include "engine/rules/native/defined_form.h"
#include "engine/rules/native/ir_writer.h"
#include "engine/rules/native/kernel_call.h"

namespace tessera::simulation {
namespace {

using rules::Node;
using Value = rules::IrWriter::Value;

/// Writes the code that evaluates eight adjacent cells at once.
class StepKernelWriter {
public:
    StepKernelWriter(const rules::Program& program, const rules::Environment& environment, const RowSums& sums)
        : ir_(program, environment.layout, rules::IrWriter::rowLanes),
          graph_(ir_.program.graph),
          table_(environment.space),
          isQuantized_(!environment.planes.own.empty()),
          sums_(ir_, sums) {}

    std::string write(std::span<const std::uint32_t> ports) {
        ir_.slot = ir_.define("shl i64 %i, 3");
        const Value active = ir_.skipZeros(array(StepArrays::active));
        writeShortCut(ports, active);
        std::ranges::for_each(ports, [this](std::size_t port) { declare(port); });
        for (const rules::Program::Rule& rule : ir_.program.rules) {
            std::ranges::for_each(rule.variables,
                                  [this](const auto& assignment) { declare(table_.ports + assignment.first); });
        }
        const Value waiting = ir_.variable("i8");
        ir_.line("store i8 {}, ptr {}", active, waiting);
        ir_.writeRules(ir_.maskOf(active), [&](std::size_t index, const Value& cells) {
            const rules::Program::Rule& rule = ir_.program.rules[index];
            std::ranges::for_each(rule.variables,
                                  [&](const auto& each) { assign(table_.ports + each.first, each.second, cells); });
            std::ranges::for_each(rule.outputs, [&](const auto& each) { assign(each.first, each.second, cells); });
            const Value bits = ir_.bitsOf(cells);
            ir_.line("store i8 {}, ptr {}", ir_.define("xor i8 {}, {}", ir_.define("load i8, ptr {}", waiting), bits),
                     waiting);
            ir_.tally(ir_.program, index, bits);
        });
        std::map<std::size_t, Node> results;
        for (const auto& [target, address] : gathered_) {
            results[target] = ir_.adopt(ir_.define("load {}, ptr {}", ir_.real, address), false);
        }
        storeResults(results, active, false);
        ir_.line("store i8 {}, ptr {}", ir_.define("load i8, ptr {}", waiting), byteOf(StepArrays::left));
        return ir_.finish([this] { sums_.finish(); });
    }

private:
    Value array(std::size_t index) { return ir_.entry(offsetof(rules::KernelCall, arrays), index); }
    Value byteOf(std::size_t set) { return ir_.element("i8", array(set), "%i"); }
    /// A target is a port or, beyond those, a variable.
    Node present(std::size_t target) {
        return graph_.load(isQuantized_ && target < table_.ports ? table_.own(target) : target);
    }

    void declare(std::size_t target) {
        if (!gathered_.contains(target)) {
            const Value value = ir_.value(present(target));
            ir_.line("store {} {}, ptr {}", ir_.real, value, gathered_[target] = ir_.variable(ir_.real));
        }
    }

    void assign(std::size_t target, Node node, const Value& cells) {
        const Value value = ir_.value(node);
        const Value& address = gathered_.at(target);
        ir_.line("store {} {}, ptr {}", ir_.real,
                 ir_.select(cells, ir_.real, value, ir_.define("load {}, ptr {}", ir_.real, address)), address);
    }

    /// A short rule such as a flux spends much of its time on testing its neighbours for `?`. This tests the result
    /// instead, in groups whose cells are all active.
    void writeShortCut(std::span<const std::uint32_t> ports, const Value& active) {
        constexpr std::size_t mostNodes = 300;
        if (!ir_.program.firstRuleTakesAll() || graph_.size() > mostNodes) {
            return;
        }
        std::map<std::size_t, Node> results;
        std::ranges::for_each(ports, [&](std::size_t port) { results[port] = present(port); });
        const rules::Program::Rule& rule = ir_.program.rules[0];
        std::ranges::for_each(rule.outputs, [&](const auto& each) { results[each.first] = each.second; });
        std::ranges::for_each(rule.variables,
                              [&](const auto& each) { results[table_.ports + each.first] = each.second; });
        const auto form =
            rules::DefinedForm::of(graph_, {std::views::values(results).begin(), std::views::values(results).end()});
        if (!form) {
            return;
        }
        ir_.writeShortCut([&](const rules::IrWriter::Require& require) {
            require(ir_.define("icmp eq i8 {}, -1", active));
            Node undefined = graph_.truth(false);
            for (const Node node : form->mustBeDefined) {
                undefined = graph_.either(undefined, graph_.make(rules::Op::IsNan, ir_.adopt(ir_.value(node), false)));
            }
            require(ir_.define("icmp eq i8 {}, 0", ir_.bitsOf(ir_.value(undefined))));
            std::ranges::copy(form->results, std::views::values(results).begin());
            storeResults(results, "-1", true);
        });
    }

    void storeResults(const std::map<std::size_t, Node>& results, const Value& active, bool areDefined) {
        // Everything is read before a variable is written.
        std::ranges::for_each(std::views::values(results), [this](Node next) { ir_.value(next); });
        for (const std::size_t port : sums_.ports()) {
            const Value next = ir_.value(results.contains(port) ? results.at(port) : present(port));
            sums_.add(port, next, ir_.maskOf(active));
        }
        Value restless;
        for (const auto& [target, next] : results) {
            const Value value = ir_.value(next);
            const Node same = graph_.either(graph_.make(rules::Op::Equal, next, present(target)),
                                            areDefined ? graph_.truth(false) : graph_.bothNan(next, present(target)));
            const Value changed = ir_.bitsOf(ir_.value(graph_.negation(same)));
            if (target < table_.ports) {
                ir_.line("store {} {}, ptr {}, align 64", ir_.real, value,
                         ir_.element("double", array(StepArrays::next(target)), ir_.slot));
                ir_.line("store i8 {}, ptr {}", changed, byteOf(StepArrays::changed(target)));
            } else {
                ir_.line("store {} {}, ptr {}, align 1", ir_.real, value, ir_.plane(target));
                restless = ir_.define(
                    "or i8 {}, {}",
                    restless.empty() ? ir_.define("load i8, ptr {}", byteOf(StepArrays::restless)) : restless, changed);
            }
        }
        if (!restless.empty()) {
            ir_.line("store i8 {}, ptr {}", restless, byteOf(StepArrays::restless));
        }
    }

    rules::IrWriter ir_;
    rules::Graph& graph_;
    rules::PlaneTable table_;
    bool isQuantized_;
    RowSums::Writer sums_;
    /// By target, the kernel's variable with the value that the rules give it.
    std::map<std::size_t, Value> gathered_;
};

}  // namespace

std::string writeStepKernel(const rules::Program& program, const rules::Environment& environment,
                            std::span<const std::uint32_t> ports, const RowSums& sums) {
    return StepKernelWriter(program, environment, sums).write(ports);
}

}  // namespace tessera::simulation
