#pragma once

#include "engine/simulation/lockstep/step_planes.h"
#include "engine/simulation/rows/round_batch.h"

namespace tessera::simulation {

/// Evaluates the rules of cells that step together, into their next planes: with a kernel once that is ready, and
/// otherwise with the interpreter.
class StepPass final : private rules::FiringSink {
public:
    StepPass(CellGrid& grid, StepPlanes& planes);

    /// Evaluates the `active` cells, which lie in `span`. It adds those whose variables change to `restless`.
    void run(Bits& active, Bits::Span span, Bits& restless);
    /// Takes several passes up to `horizon` as a RoundBatch; the first pass starts at `start`. The outcome has no
    /// rounds if a batch is of no use. Otherwise the run is at the end of the last pass, which is not yet emitted.
    RoundBatch::Outcome runBatch(Bits& active, Bits::Span span, Bits& restless, Time start, Time length, Time horizon);

private:
    /// Puts the sets and the next planes among the kernel's arrays.
    void offer(Bits& active, Bits& restless);
    void runKernel(rules::Kernel kernel, Bits::Span span, std::size_t cells);
    void interpret(const model::RuleList& list, rules::Cells cells, Bits& restless);
    void fired(const rules::Firing& firing) override;
    /// Nothing to do: the last rule of each list holds in every cell.
    void unmatched(const model::RuleList& /*list*/, rules::Slot /*cell*/, bool /*undecided*/) override {}

    CellGrid& grid_;
    StepPlanes& planes_;
    rules::NativeRules::Job job_;
    std::vector<void*> arrays_;
    Bits left_;
    RoundBatch batch_{grid_};
    /// The variables of a batch before it is evaluated.
    std::vector<double> before_;
};

}  // namespace tessera::simulation
