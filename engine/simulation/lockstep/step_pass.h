#pragma once

#include "engine/simulation/lockstep/step_planes.h"

namespace tessera::simulation {

/// Evaluates the rules of cells that step together, into their next planes: with a kernel once that is ready, and
/// otherwise with the interpreter.
class StepPass final : private rules::FiringSink {
public:
    StepPass(CellGrid& grid, StepPlanes& planes);

    /// Evaluates the `active` cells, which lie in `span`. It adds those whose variables change to `restless`.
    void run(Bits& active, Bits::Span span, Bits& restless);

private:
    void runKernel(rules::Kernel kernel, Bits::Span span, std::size_t cells);
    void interpret(const model::RuleList& list, rules::Cells cells, Bits& restless);
    void fired(const rules::Firing& firing) override;
    /// The last rule of each list holds in every cell.
    void unmatched(const model::RuleList& /*list*/, rules::Slot /*cell*/, bool /*undecided*/) override {}

    CellGrid& grid_;
    StepPlanes& planes_;
    rules::NativeRules::Job job_;
    std::vector<void*> arrays_;
    Bits left_;
    /// The variables of a batch before it is evaluated.
    std::vector<double> before_;
};

}  // namespace tessera::simulation
