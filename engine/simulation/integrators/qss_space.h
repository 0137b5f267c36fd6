#pragma once

#include "engine/simulation/grid/cell_space.h"
#include "engine/simulation/integrators/rate_evaluator.h"
#include "engine/simulation/timers/cell_timers.h"

namespace tessera::simulation {

/// Runs cells that follow derivatives, integrated by quantizing their states instead of the time.
///
/// Each state x has a quantized value q, which is all that rules see. x moves at the rate that the q's give, and q is
/// renewed when x is one quantum away. In QSS1 q is a constant, in QSS2 a line and in QSS3 a parabola. In LIQSS1 it is
/// put one quantum ahead of x, or where the rate is zero if that is nearer, so that a stiff state settles instead of
/// oscillating. LIQSS2 does the like with a line, in the way of CheQSS2 (M. Bergonzi and others, arXiv 2512.17855).
class QssSpace final : public CellSpace {
public:
    QssSpace(model::ComponentId component, RunContext& context);

    void markTuples(TuplePool& tuples) const override { grid_.markTuples(tuples); }
    void transfer(StateArchive& archive) override;
    [[nodiscard]] Holdings holdings(rules::Slot cell) const override;

private:
    [[nodiscard]] Time nextDue() const override { return timers_.nextTime(); }
    void emitDue() override;
    void supersede(const PortOutputs& outputs) override;
    void receive(std::span<const Message> messages) override;
    void evaluateAwake() override;

    [[nodiscard]] double quantumAt(double value) const;
    void advance(rules::Cells cells);
    void renew(std::size_t state);
    void chooseImplicitly(std::size_t state);
    /// Sets the trend of q, and gives its value.
    double startTrend(std::size_t state, rules::Slot cell);
    void setTrend(std::size_t target, rules::Slot cell, double slope, double curve);
    void evaluate(rules::Cells cells);
    [[nodiscard]] double differencingStep(rules::Slot cell) const;
    [[nodiscard]] double secondsOnTrend(std::size_t state, rules::Slot cell) const;
    [[nodiscard]] Time timeToRenewal(std::size_t state, rules::Slot cell) const;

    Integrator method_;
    double quantum_;
    RateEvaluator evaluator_;
    CellTimers timers_;
    Prefetcher prefetcher_{grid_.layout};
    /// For each slot, the time to which its states have been advanced.
    LargeArray<Time> advancedTo_;

    // For each state and slot, the value x and its rate.
    std::vector<rules::Plane> values_;
    std::vector<rules::Plane> rates_;
    /// Half the second derivative, and a sixth of the third. Empty in methods of lower order.
    std::vector<rules::Plane> curvatures_;
    std::vector<rules::Plane> twists_;
    /// How the rate changes with the state's own q. Empty except in LIQSS2.
    std::vector<rules::Plane> feedbacks_;
    /// The value of x when q was last renewed. It is `?` after an input, which makes the state due at once.
    std::vector<rules::Plane> anchors_;
    /// For each state and slot, the time of the next renewal. Empty if a cell's timer can mean only that its one state
    /// is due.
    std::vector<LargeArray<Time>> due_;

    // Working space.
    std::vector<rules::Plane> probed_;
    rules::Plane ahead_;
    std::vector<rules::Slot> expired_;
    std::vector<rules::Slot> renewing_;
    std::vector<double> renewed_;
    std::vector<Time> nextTimes_;
};

}  // namespace tessera::simulation
