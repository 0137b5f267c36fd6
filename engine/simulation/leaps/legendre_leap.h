#pragma once

#include "engine/simulation/leaps/mirror.h"

namespace tessera::simulation {

/// Takes some cells over many steps with few evaluations, while all others keep their emitted values.
///
/// With g(y) = f(y) - y, plain steps are stable, so the real spectrum of g lies within [-2, 0]. The stages are those of
/// the Runge-Kutta-Legendre method of first order (C. Meyer, D. Balsara and T. Aslam, 2014):
///     z[0] = p,    z[j] = z[j-1] + w (2j - 1)/j g(z[j-1]) + (j - 1)/j (z[j-1] - z[j-2]).
/// They need only two planes. The gain after k steps is a sum of z[s] - p and z[s/2] - p whose first two orders are
/// those of k plain steps. That gives every time within the leap, and s stages cover at least (s² + s + 2) / 4 steps.
///
/// The cells that read a leaping cell follow the same recurrence without emitting, so the leap keeps every total.
/// Those of them that step plainly, the guides, show a value that goes on at its first rate. PlainSteps counts their
/// real motion, so the gains leave out what that straight motion would do by itself. That is the bend.
class LegendreLeap {
public:
    /// The largest errors of a leap, in quanta.
    struct Errors {
        /// The error of the leaping cells, and of the stepping ones that read them. It is infinite if a rule has
        /// failed.
        double within = 0;
        /// How far the gain of a sleeping cell at the rim is from what its rate foretold.
        double atRim = 0;
    };

    explicit LegendreLeap(Increments& cells);

    static int stagesFor(double steps, double stiffness);
    /// Estimates the stiffness of the leaping cells with estimateStiffness. Call it only between leaps.
    double findStiffness(const CellSet& leaping, std::span<const double> quanta);

    /// Computes a leap and returns its errors. `quanta` has a quantum for each target. It sets the `roughness` of the
    /// leaping cells, as LeapPlanner defines it. With `followsTime`, each stage sees its own time, which goes up to
    /// `reach` times the leap's length.
    Errors compute(const CellSet& leaping, const CellSet& stepping, double steps, int stages,
                   std::span<const double> quanta, bool followsTime, unsigned char* roughness);
    static constexpr double reach = 2.2;
    void forget() {
        covered_.clear();
        bent_.clear();
    }

    /// The leaping cells and their rim. Empty if there is no leap.
    [[nodiscard]] const CellSet& covered() const { return covered_; }
    /// The weights of the last and the middle stage in the gain after some number of steps.
    using Weights = std::pair<double, double>;
    [[nodiscard]] Weights weightsAt(double steps) const;
    /// A cell's gain under these weights. This, stagesOf() and bendOf() are only for cells that the leap covers.
    [[nodiscard]] double gainOf(std::size_t place, rules::Slot cell, Weights weights) const {
        return weights.first * last_.planes[place][cell] + weights.second * middle_[place][cell];
    }
    [[nodiscard]] Weights stagesOf(std::size_t place, rules::Slot cell) const {
        return {last_.planes[place][cell], middle_[place][cell]};
    }
    /// How much the straight motion of the guides changes a cell's rate in each step.
    [[nodiscard]] double bendOf(std::size_t place, rules::Slot cell) const {
        return bent_.has(cell) ? bends_[place][cell] : 0;
    }
    void addGains(StepMap::Planes& planes, const CellSet& cells, Weights weights) const;

    void transfer(StateArchive& archive);

private:
    /// The stages of one target of a cell at the rim, less its emitted value.
    struct RimValue {
        double present = 0;
        double before = 0;
        double middle = 0;
        double late = 0;
        /// The rate at which the value that the cell shows to its neighbours moves; 0 except in a guide.
        double slope = 0;
    };

    /// The steps that a stage has covered, and its term of second order.
    [[nodiscard]] double timeOf(int stage) const { return width_ * stage * (stage + 1) / 2; }
    [[nodiscard]] double curveOf(int stage) const { return timeOf(stage) * (timeOf(stage) - width_) / 4; }
    [[nodiscard]] int middleStage() const { return (stages_ + 1) / 2; }
    [[nodiscard]] int lateStage() const { return (middleStage() + stages_ + 1) / 2; }
    void findBends(const CellSet& guides, double steps);
    void takeStages(const CellSet& leaping, const CellSet& guides, bool followsTime);
    void holdRim(int stage);
    Errors finish(const CellSet& leaping, const CellSet& stepping, double steps, std::span<const double> quanta,
                  unsigned char* roughness);

    Increments& cells_;
    CellSet covered_;
    int stages_ = stagesFor(1, 0);
    double width_ = 1;
    /// After a leap these two hold the last and the middle stage of the covered cells, less their emitted values.
    Mirror last_;
    StepMap::Planes middle_;
    Mirror other_;
    StepMap::Planes late_;
    /// The cells that read a guide, and how much their rates change in each step.
    CellSet bent_;
    StepMap::Planes bends_;
    std::vector<rules::Slot> rim_;
    /// The stages of the rim's cells, ordered by target and then as in `rim_`.
    std::vector<RimValue> rimValues_;
};

}  // namespace tessera::simulation
