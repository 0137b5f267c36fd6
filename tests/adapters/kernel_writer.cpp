// A kernel of the program's own, which evaluates a rule for every second cell of a row.
#include <fmt/ranges.h>

#include "bench.h"
#include "engine/rules/native/ir_writer.h"
#include "engine/rules/native/jit.h"
#include "engine/simulation/row_kernel.h"

namespace adapters {

void useKernelWriter() {
    Bench bench(
        load("dim : (1,5)\nneighbors : (0,0)\nneighborPorts : set unset\ninitialValue : 0\n"
             "initialRowValue : 0 12345",
             "rule : { ~set := 10 * (0,0); } 100 { t }"));
    const rules::Program program = rules::Program::of(bench.grid.environment).value();
    fmt::print("writtenPorts: {}\n", fmt::join(simulation::writtenPorts(program, bench.grid.model), " "));

    rules::IrWriter writer(program, bench.grid.layout, 1);
    writer.setSlot("%i");
    writer.writeRules("true", [&](std::size_t rule, const std::string& /*cells*/) {
        const std::string value = writer.value(program.rules[rule].outputs[0].second);
        const std::string results = writer.field(offsetof(rules::KernelCall, results));
        writer.line("store double {}, ptr {}", value, writer.element("double", results, "%i"));
    });
    const auto kernel = rules::compileKernel(writer.finish("2"));

    std::vector<double> results(bench.grid.layout.slotCount());
    const std::array planes{bench.grid.planes.emitted[0].data()};
    rules::KernelCall call;
    call.planes = planes.data();
    call.results = results.data();
    call.begin = bench.slot(0, 0);
    call.end = call.begin + 5;
    (*kernel)(&call);
    fmt::print("setSlot and finish: {}\n", fmt::join(std::span(results).subspan(call.begin, 5), " "));
}

}  // namespace adapters
