#include "engine/simulation/kernels/step_kernel.h"

#include "engine/simulation/kernels/pass_writer.h"
#include "engine/simulation/kernels/sum_writer.h"

namespace tessera::simulation {

std::string writeStepKernel(const rules::Program& program, const rules::Environment& environment,
                            std::span<const std::uint32_t> ports, std::span<const std::size_t> sums) {
    using Value = PassWriter::Value;
    PassWriter pass(program, environment);
    rules::IrWriter& ir = pass.ir;
    SumWriter sumWriter(ir, sums);
    pass.write(ports, [&](const PassWriter::Results& results) {
        for (const std::size_t port : sumWriter.ports()) {
            const Value next =
                results.values.contains(port) ? results.values.at(port).second : ir.value(ir.program.graph.load(port));
            sumWriter.add(port, next, ir.maskOf(results.done));
        }
        Value restless;
        for (const auto& [target, values] : results.values) {
            const Value changed = ir.bitsOf(pass.changed(results, target));
            if (target < environment.space.ports.size()) {
                ir.store(values.second, pass.nextOf(target), rules::IrWriter::rowBytes);
                ir.store(changed, pass.byteOf(PassArrays::changed(target)));
            } else {
                ir.store(values.second, ir.plane(target), 1);
                restless =
                    ir.apply("or", restless.empty() ? ir.read(pass.byteOf(PassArrays::further)) : restless, changed);
            }
        }
        if (!restless.empty()) {
            ir.store(restless, pass.byteOf(PassArrays::further));
        }
    });
    return ir.finish([&] { sumWriter.finish(); });
}

}  // namespace tessera::simulation
