#pragma once

#include "engine/simulation/leaps/legendre_leap.h"

namespace tessera::simulation {

/// Takes the cells that cannot leap through a stretch step by step, while all others keep their emitted values.
///
/// A cell at their rim is evaluated with them, and adds to its lag what that gives beyond its rate. A stepping cell
/// that the leap covers adds what the leap gives it beyond its rate. Each of the two parts keeps every total by itself.
class PlainSteps {
public:
    PlainSteps(Increments& cells, const LegendreLeap& leap);

    /// These cells step from the next step on.
    void join(const CellSet& cells);
    /// True if a cell steps on any rank.
    [[nodiscard]] bool isUnderWay() const { return isUnderWay_; }
    /// Those that have taken a step, and those with their rim.
    [[nodiscard]] const CellSet& stepping() const { return stepping_; }
    [[nodiscard]] const CellSet& evaluated() const { return evaluated_; }

    /// Goes from one place in the stretch to another, at most a step later. A sleeping cell joins when it is more than
    /// `slack` quanta from its emitted value. Gives the largest lag of a leaping cell at the rim, in quanta.
    double take(double from, double to, const CellSet& leaping, std::span<const double> quanta, double slack);

    /// Sets the roughness of the stepping cells from four samples, so many steps apart, that are numbered from 0.
    void sample(int number, int spacing, std::span<const double> quanta, unsigned char* roughness);

    /// Ends the stretch.
    void clear();
    void transfer(StateArchive& archive);

private:
    void admit(double at);
    void listEdges();
    void emit(std::size_t place);

    Increments& cells_;
    const LegendreLeap& leap_;
    Mirror next_;
    CellSet joining_;
    CellSet stepping_;
    CellSet evaluated_;
    CellSet scratch_;
    bool isUnderWay_ = false;
    /// Cells are joining on some rank.
    bool isGrowing_ = false;
    std::vector<rules::Slot> rim_;
    /// The stepping cells that the leap covers.
    std::vector<rules::Slot> edge_;
    /// The cells that are being sampled, and their third differences so far.
    CellSet sampled_;
    StepMap::Planes differences_;
};

}  // namespace tessera::simulation
