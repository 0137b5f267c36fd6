#pragma once

#include "engine/simulation/grid/cell_space.h"
#include "engine/simulation/lockstep/moves.h"
#include "engine/simulation/lockstep/step_pass.h"

namespace tessera::simulation {

/// Runs cells that all step together: those of a space with the key `every`.
///
/// A step is computed at its end, from the values, the time and the series of its start. So anything can cut it short,
/// and the measures that the rules read are those of its start. It goes like this:
///  1. When an instant is over and some cell is active, the step's length is read from its quantity.
///  2. At the step's end, if fluxes have limits, a round evaluates the active cells for those and emits them.
///  3. A round evaluates the active cells, carries out their moves, and emits all that has changed.
///  4. Inputs, interventions and posts that have come meanwhile apply.
///
/// A cell is active if it or a neighbour has changed, or if a series, a measure or a post has woken it.
class StepSpace final : public CellSpace {
public:
    StepSpace(model::ComponentId component, RunContext& context);

    void measured(const std::vector<bool>& changed) override;
    void markTuples(TuplePool& tuples) const override { grid_.markTuples(tuples); }
    void transfer(StateArchive& archive) override;

private:
    [[nodiscard]] Time nextDue() const override;
    [[nodiscard]] bool isEndingStep() const override;
    void emitDue() override;
    void supersede(const PortOutputs& outputs) override { planes_.supersede(outputs); }
    void expectGhosts(const PortOutputs& outputs) override { planes_.expectGhosts(outputs); }
    void receive(std::span<const Message> messages) override;
    void evaluateAwake() override;
    bool takeBatch(Time horizon) override;

    void takePass();
    /// Ends a step whose last pass has been emitted. After a whole step, the cells that have not changed sleep.
    void finishStep(bool isWhole);
    void takeInputs();
    void planStep();

    const model::Stepping& steps_;
    bool hasConstantLength_;
    StepPlanes planes_;
    StepPass pass_;
    std::optional<Moves> moves_;

    /// The cells that the next step evaluates, and a span in which they lie.
    Bits active_;
    Bits::Span span_;
    Bits restless_;
    /// The start and end of the present step. The end is infinite while all cells sleep, and until the step is planned.
    Time start_;
    Time end_ = Time::infinity();
    /// True if the step is shorter than its quantity says, or a series has a row at its end.
    bool isCut_ = false;
    bool isPlanned_ = false;
    /// True once the limits of this step's fluxes have been worked out.
    bool isLimited_ = false;
    /// The inputs that wait for the step to end, and whether any rank has some.
    std::vector<Message> inputs_;
    bool hasInputs_ = false;
};

}  // namespace tessera::simulation
