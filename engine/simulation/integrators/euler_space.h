#pragma once

#include "engine/simulation/grid/cell_space.h"
#include "engine/simulation/integrators/rate_evaluator.h"

namespace tessera::simulation {

/// Runs cells that follow derivatives, all stepped together by explicit or implicit Euler: the baselines for QSS.
class EulerSpace final : public CellSpace {
public:
    EulerSpace(model::ComponentId component, RunContext& context);

    void markTuples(TuplePool& tuples) const override { grid_.markTuples(tuples); }
    void transfer(StateArchive& archive) override;

private:
    [[nodiscard]] Time nextDue() const override { return inputCells_.empty() ? nextStep_ : now(); }
    void emitDue() override;
    void supersede(const PortOutputs& outputs) override;
    void receive(std::span<const Message> messages) override;
    void evaluateAwake() override;

    /// For each state, its value in each of cells_.
    using Values = std::vector<std::vector<double>>;

    void step();
    void stepImplicitly();
    void solveImplicitly(const Values& start, Values& next);
    void emitChanges(std::size_t state, rules::Cells cells, std::span<const double> values);

    Time step_;
    Time nextStep_;
    RateEvaluator evaluator_;
    std::vector<rules::Slot> cells_;
    std::vector<rules::Plane> rates_;
    std::vector<rules::Plane> probed_;
    /// Inputs that become their cells' values in the next round.
    std::vector<rules::Slot> inputCells_;
    std::vector<double> inputValues_;
    // Working space.
    std::vector<rules::Slot> changed_;
    std::vector<double> changedValues_;
};

}  // namespace tessera::simulation
