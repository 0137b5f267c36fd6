#pragma once

#include "engine/simulation/increments/shared_terms.h"
#include "engine/simulation/leaps/leap_planner.h"
#include "engine/simulation/leaps/plain_steps.h"

namespace tessera::simulation {

/// The method of --leap. It takes the cells through one stretch of steps after another, each in one of three ways: a
/// cell leaps over the stretch, steps through it plainly, or sleeps and keeps its rate.
///
/// A leap is computed when its stretch begins, and its cells emit when that ends. Whatever comes from outside meanwhile
/// ends the stretch early, at the values that the leap gives for that time.
class Leaps final : public IncrementMethod {
public:
    Leaps(Increments& cells, SharedTerms& shared);

    [[nodiscard]] Time nextTime() const override;
    void advance(Time time, bool halts) override;
    void disturb(const CellSet& cells) override;
    [[nodiscard]] double gainOf(std::size_t place, rules::Slot cell, Time time) const override;
    void addGains(StepMap::Planes& planes, Time time) const override;
    void addChanging(CellSet& cells) const override;
    [[nodiscard]] std::string closingRemark() const override;
    void transfer(StateArchive& archive) override;

private:
    enum class Phase : std::uint8_t { Still, Between, Within };

    void begin();
    /// Sets the quanta and the urges. False if no cell moves any more.
    bool survey();
    [[nodiscard]] LeapPlanner::Census census(const CellSet& cells) const;
    /// Divides the cells as `plan_` says, and computes their leap. Returns false if the leap has failed.
    bool tryPlan(CellSet& known);
    /// The steps between the instants at which other models and measures see a leap.
    [[nodiscard]] double spacingOfInstants() const;
    void end(bool bySteppers);
    [[nodiscard]] double placeOf(Time time) const { return place_ + cells_.clock.stepsTo(cells_.clock.lastBy(time)); }

    Increments& cells_;
    SharedTerms& shared_;
    LeapPlanner planner_;
    LegendreLeap leap_;
    CellSet leaping_;
    PlainSteps plain_;
    /// For each target, the largest magnitude that it has had, and its quantum.
    std::vector<double> sizes_;
    std::vector<double> quanta_;
    LargeArray<unsigned char> urges_;
    LargeArray<unsigned char> roughnesses_;
    /// True if a measure that the run follows goes over these cells.
    bool isMeasured_;

    Phase phase_ = Phase::Still;
    LeapPlanner::Plan plan_;
    /// The steps that the stretch has covered, and those of them that have ended on the clock.
    double place_ = 0;
    int wholeSteps_ = 0;
    double spacing_ = 1;
    /// The steps of the run so far that were in a stretch with a leap, and in one without.
    double leaptSteps_ = 0;
    double plainSteps_ = 0;
};

}  // namespace tessera::simulation
