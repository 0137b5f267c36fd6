#pragma once

#include "engine/simulation/increments/increments.h"

namespace tessera::simulation {

/// The method of --conserve, which is QSS1 in discrete time. A cell keeps its increment until a cell that it reads
/// emits, and emits when its exact value is a quantum away from the emitted one.
///
/// It also emits before its value would change its sign, so that what decays does not swing around 0. Variables are
/// private, and take each step exactly.
class HeldIncrements final : public IncrementMethod {
public:
    explicit HeldIncrements(Increments& cells);

    [[nodiscard]] Time nextTime() const override { return next_; }
    void advance(Time time, bool halts) override;
    void disturb(const CellSet& cells) override;
    [[nodiscard]] double gainOf(std::size_t place, rules::Slot cell, Time time) const override;
    void addGains(StepMap::Planes& planes, Time time) const override;
    void addChanging(CellSet& cells) const override { cells |= cells_.moving; }
    void transfer(StateArchive& archive) override;

private:
    void stepVariable(std::size_t place, double steps);
    void stepPort(std::size_t place, double steps);
    /// The steps after which the first cell will emit, if none is evaluated meanwhile.
    [[nodiscard]] double stepsToOutput() const;

    Increments& cells_;
    double quantum_;
    /// The cells that have emitted in this step.
    CellSet emitted_;
    /// True if no rate is out of date, so that the cells may take many steps at once.
    bool isSteady_ = false;
    Time next_ = Time::infinity();
};

}  // namespace tessera::simulation
