#pragma once

#include "engine/simulation/increments/step_clock.h"
#include "engine/simulation/increments/step_map.h"

namespace tessera::simulation {

/// The value that a cell shows: its exact value, held up to `floor` unless the emitted value is already below that.
inline double withFloor(double exact, double emitted, double floor) {
    const double least = emitted < floor ? -HUGE_VAL : floor;
    return exact < least ? least : exact;
}

/// Holds cells as --conserve and --leap see them. With f the rules and p the emitted values, a step adds f(p) - p to a
/// cell's exact value. That keeps whatever total f keeps, whether or not p is up to date.
///
/// The grid's planes hold p. A cell's exact value is p plus its lag, plus what its method has not yet added to that.
class Increments {
public:
    Increments(CellGrid& cellGrid, CommonStep step);

    /// Brings `rates` and `moving` up to date, as of the clock's time.
    void evaluateRates();
    /// Moves the lags of these cells into their emitted values. The caller shares those afterwards.
    void emitLags(const CellSet& cells);
    /// Moves the lag of one target of one cell into its emitted value.
    void emitLag(std::size_t place, rules::Slot cell);
    /// Emits a value in place of the exact one.
    void emit(std::size_t place, rules::Slot cell, double value);
    /// Notes that the emitted values of these cells have changed.
    void noteChanges(const CellSet& cells);
    /// Notes that the lags of these cells have changed.
    void noteLags(const CellSet& cells);
    /// The least value that a target emits. It is 0 for a port whose fluxes are limited, which keeps any debt below
    /// that in its lag. Other targets have no floor.
    [[nodiscard]] double floorOf(std::size_t place) const { return floors_[place]; }

    /// The cells, among those last evaluated, whose value of a target is not finite and is about to change.
    [[nodiscard]] const CellSet& revived(std::size_t place) const { return revived_[place]; }

    void transfer(StateArchive& archive);

    CellGrid& grid;
    StepMap map;
    StepClock clock;
    StepMap::Planes lags;
    /// The increments of one step, as MapJob::Kind::Increment gives them.
    StepMap::Planes rates;
    /// The cells that have a rate other than 0.
    CellSet moving;
    /// The cells whose rates may change with the time, even if all the values that they read stay the same.
    CellSet timed;
    /// The cells whose emitted values have changed since the rates were evaluated, or that something has woken.
    CellSet disturbed;
    /// Each keeper of a copy of the emitted values registers here its set of the cells in which that copy is out of
    /// date.
    std::vector<CellSet*> staleSets;
    const bool dependsOnTime;

private:
    std::vector<double> floors_;
    std::vector<CellSet> revived_;
    CellSet evaluated_;
};

/// Decides when the cells of Increments are evaluated and when they emit. All ranks call it alike.
class IncrementMethod {
public:
    virtual ~IncrementMethod() = default;

    /// The time at which the method next has something to do: the end of a step, or infinity if all cells are still.
    [[nodiscard]] virtual Time nextTime() const = 0;
    /// Takes the cells up to a time that is not after nextTime(). If it `halts`, something from outside may come next.
    virtual void advance(Time time, bool halts) = 0;
    /// Tells the method, after a halt, that something has changed the values or the rules of these cells.
    virtual void disturb(const CellSet& cells) = 0;

    /// What a cell has gained by a time, beyond its lag.
    [[nodiscard]] virtual double gainOf(std::size_t place, rules::Slot cell, Time time) const = 0;
    /// Adds the gains of all cells to the planes, with exactly the values that gainOf() gives.
    virtual void addGains(StepMap::Planes& planes, Time time) const = 0;
    /// Adds the cells whose gains and lags may change without an output.
    virtual void addChanging(CellSet& cells) const = 0;

    [[nodiscard]] virtual std::string closingRemark() const { return {}; }
    virtual void transfer(StateArchive& archive) = 0;
};

}  // namespace tessera::simulation
