#pragma once

#include <array>

#include "engine/simulation/leaps/legendre_leap.h"

namespace tessera::simulation {

/// Chooses the length of the next stretch of steps, and which cells leap over it, step through it or sleep.
///
/// It knows each cell by two levels, as raiseLevels gives them. Its urge is its increment in quanta. Its roughness is
/// the error of a leap in quanta, divided by the cube of that leap's steps. It depends on nothing but counts, so all
/// engines, threads and ranks plan alike.
class LeapPlanner {
public:
    /// The number of cells at each level.
    struct Census {
        using Counts = std::array<std::uint64_t, UINT8_MAX + 1>;
        Counts urges{};
        Counts roughnesses{};
    };
    /// How the cells get through one stretch.
    struct Plan {
        int steps = 0;
        /// Whether any cells leap. Without a leap, all the cells that are awake step plainly.
        bool leaps = false;
        int stages = 0;
        /// Cells whose urge is at least `leastUrge` are awake, and those whose roughness is at least `leastRoughness`
        /// step plainly.
        int leastUrge = 0;
        int leastRoughness = 0;
        /// The widths, in neighbours, of the margins that are added around the awake cells and around the stepping
        /// cells.
        int marginOfAwake = 0;
        int marginOfStepping = 0;
        /// How far a sleeping cell may get from its emitted value, in quanta.
        double slack = 0;
    };

    /// `cost` is CommonStep::cost.
    LeapPlanner(double cost, std::size_t targets);

    /// True if the leaps since the last estimate of the stiffness have cost enough to pay for another.
    [[nodiscard]] bool wantsStiffness() const { return stagesToEstimate_ <= 0; }
    /// Stores a new estimate of the stiffness, and updates the stages of `plan` for it.
    void setStiffness(double stiffness, Plan& plan);

    /// Chooses the cheapest plan for the next stretch. No leap is longer than `mostSteps`.
    [[nodiscard]] Plan choose(const Census& census, double mostSteps) const;
    /// Learns from a leap that has been computed, and gives the steps of it that are to be taken. That may be 0.
    int judge(const Plan& plan, const LegendreLeap::Errors& errors);
    /// Records that `rough` cells were too rough for a plan's leap, and that `stepping` cells, with the margin, step
    /// plainly.
    void noteSteppers(const Plan& plan, double rough, double stepping);
    /// Records that the rim of the leaping cells has strayed, so that the leap ends after `steps` steps.
    void noteStraying(int steps) { longestMixed_ = steps; }
    /// Records that a stretch has ended after `steps` of its steps. `bySteppers` says that the stepping cells cut it
    /// short, and not something from outside.
    void noteEnd(const Plan& plan, double steps, bool bySteppers);

    /// The error at the rim of the leaping cells, in quanta, from which a stretch ends soon, and at once.
    static constexpr double mostAtRim = 0.5;
    static constexpr double cutAtRim = 2;

    void transfer(StateArchive& archive);

private:
    [[nodiscard]] Plan planOf(int steps, const Census& census) const;

    /// What a stretch costs besides its stages, in evaluations of its cells.
    double overhead_;
    /// The longest leap to try, and the longest beside cells that step plainly.
    double longest_ = 0;
    double longestMixed_;
    int plainSteps_;
    /// The margin of the cells that are awake, as a share of a leap's stages.
    double marginShare_;
    /// The observed speed at which rough regions advance, in neighbours per step.
    double speed_ = 0.02;
    /// The cells that each ring of a margin adds for one rough cell.
    double ringShare_ = 0.3;
    double stiffness_;
    double stagesToEstimate_;
    /// The leaps that have failed in this stretch.
    int failures_ = 0;
    /// The number of stretches still to go without a leap. It grows with each stretch in a row whose leaps all fail.
    int rest_ = 0;
    int nextRest_ = 0;
};

}  // namespace tessera::simulation
