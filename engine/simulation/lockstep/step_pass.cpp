#include "engine/simulation/lockstep/step_pass.h"

#include "engine/rules/native/ir_writer.h"
#include "engine/simulation/lockstep/pass_writer.h"
#include "engine/simulation/lockstep/step_kernel.h"

namespace tessera::simulation {

using rules::Slot;

StepPass::StepPass(CellGrid& grid, StepPlanes& planes)
    : grid_(grid),
      planes_(planes),
      job_{[this](const rules::Program& program) {
          return writeStepKernel(program, grid_.environment, planes_.ports(), grid_.rowSums);
      }},
      arrays_(PassArrays::next(grid.model.ports.size())),
      left_(grid.layout.slotCount()) {}

void StepPass::run(Bits& active, Bits::Span span, Bits& restless) {
    const std::size_t count = active.count(span);
    grid_.rowSums.outdate();
    grid_.noteWork(active, span);
    grid_.context.statistics.evaluations += count;
    if (grid_.watch && active.has(grid_.watch->cell)) {
        grid_.announce({&grid_.watch->cell, 1});
    }
    const rules::Kernel kernel = count > 0 ? grid_.native.kernelFor(job_, count) : nullptr;
    if (kernel != nullptr) {
        arrays_[PassArrays::active] = active.words.data();
        arrays_[PassArrays::left] = left_.words.data();
        arrays_[PassArrays::further] = restless.words.data();
        runKernel(kernel, span, count);
    }
    grid_.zones.dispatch(kernel != nullptr ? left_ : active, span,
                         [&](const model::RuleList& list, rules::Cells cells) { interpret(list, cells, restless); });
    left_.clear(left_.trimmed(span));
}

void StepPass::runKernel(rules::Kernel kernel, Bits::Span span, std::size_t cells) {
    for (const std::size_t port : planes_.ports()) {
        arrays_[PassArrays::next(port)] = planes_.next(port).data();
        arrays_[PassArrays::changed(port)] = planes_.changed(port).words.data();
    }
    rules::KernelCall call = grid_.native.call();
    call.arrays = arrays_.data();
    grid_.runRows(kernel, call, span, cells, rules::IrWriter::rowLanes,
                  cells == grid_.topology.cellCount() && grid_.planes.own.empty());
    if (grid_.native.program().firstRuleTakesAll()) {
        grid_.tallyOf(0).firings += cells;
    }
}

void StepPass::interpret(const model::RuleList& list, rules::Cells cells, Bits& restless) {
    planes_.keep(cells);
    before_.clear();
    for (const rules::Plane& variable : grid_.planes.variables) {
        std::ranges::transform(cells, std::back_inserter(before_), [&](Slot cell) { return variable[cell]; });
    }
    grid_.runner.run(list, cells, *this);
    for (std::size_t i = 0; const rules::Plane& variable : grid_.planes.variables) {
        for (const Slot cell : cells) {
            if (!isSameValue(before_[i++], variable[cell])) {
                restless.add(cell);
            }
        }
    }
}

void StepPass::fired(const rules::Firing& firing) {
    for (std::size_t output = 0; output < firing.rule.outputs.size(); ++output) {
        const auto port = firing.rule.outputs[output].target;
        for (std::size_t i = 0; port && i < firing.cells.size(); ++i) {
            planes_.set(*port, firing.cells[i], grid_.context.tuples.first(firing.values(output)[i]));
        }
    }
}

}  // namespace tessera::simulation
