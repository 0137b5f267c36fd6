#pragma once

#include "engine/simulation/leaps/legendre_leap.h"

namespace tessera::simulation {

/// Takes the cells that cannot leap through a stretch step by step, while all others keep their emitted values.
///
/// A cell at their rim is evaluated with them, and adds to its lag what that gives beyond its rate. A stepping cell
/// that the leap covers adds what the leap gives it beyond its rate. Each of the two parts keeps every total by itself.
class PlainSteps {
public:
    /// `leaping` has the cells of the leap, if there is one.
    PlainSteps(Increments& cells, const LegendreLeap& leap, const CellSet& leaping);

    /// Makes these cells step plainly from the next step on.
    void join(const CellSet& cells);
    /// True if a cell steps on any rank.
    [[nodiscard]] bool isUnderWay() const { return isUnderWay_; }
    /// The cells that have taken a plain step, and the same cells together with their rim.
    [[nodiscard]] const CellSet& stepping() const { return stepping_; }
    [[nodiscard]] const CellSet& evaluated() const { return evaluated_; }

    /// Goes from one place in the stretch to another, at most a step later. A sleeping cell joins when it is more than
    /// `slack` quanta from its emitted value. Gives the most that a leaping cell at the rim has got beyond what its
    /// leap foresaw, in quanta.
    double take(double from, double to, std::span<const double> quanta, double slack);

    /// Sets the roughness of the stepping cells from four samples at the end of their stretch. Call it after each step,
    /// with the number of steps that are left.
    void sample(int left, std::span<const double> quanta, unsigned char* roughness);
    static constexpr int sampleSpacing = 4;
    static constexpr int stepsOfSamples = 3 * sampleSpacing + 1;

    /// Ends the stretch.
    void clear();
    void transfer(StateArchive& archive);

private:
    // The next two structs hold what each step needs of one target of a cell, since such cells lie far apart in the
    // planes.
    /// What a step needs of a cell at the rim.
    struct RimValue {
        double rate = 0;
        double bend = 0;
        rules::Slot cell = 0;
        bool leaps = false;
    };
    /// What a step needs of a stepping cell that the leap covers.
    struct EdgeValue {
        double rate = 0;
        LegendreLeap::Weights stages;
        rules::Slot cell = 0;
    };

    /// Keeps the rim's cells at their emitted values, and adds to their lags instead. Returns the most that a leaping
    /// cell has got beyond what its leap foresaw.
    double holdRim(std::size_t place, double share, double to, double slack);
    void admit(double at);
    void listEdges();
    void emit(std::size_t place);

    Increments& cells_;
    const LegendreLeap& leap_;
    const CellSet& leaping_;
    Mirror next_;
    CellSet joining_;
    CellSet stepping_;
    CellSet evaluated_;
    CellSet scratch_;
    bool isUnderWay_ = false;
    /// True if cells are joining on some rank.
    bool isGrowing_ = false;
    /// For each target, the entries of the rim's cells, and those of the stepping cells that the leap covers.
    std::vector<std::vector<RimValue>> rim_;
    std::vector<std::vector<EdgeValue>> edge_;
    /// The cells that are being sampled, and their third differences so far.
    CellSet sampled_;
    StepMap::Planes differences_;
};

}  // namespace tessera::simulation
