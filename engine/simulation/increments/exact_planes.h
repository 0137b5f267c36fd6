#pragma once

#include "engine/simulation/increments/increments.h"

namespace tessera::simulation {

/// Gives tools and measures the exact values of cells that move by increments, at any time up to their next event.
class ExactPlanes final : public ExactValues {
public:
    explicit ExactPlanes(Increments& cells);

    /// Sets the method that moves the cells. Call it before any value is asked for.
    void follow(const IncrementMethod& method) { method_ = &method; }
    /// Marks the exact values as out of date. Call it whenever the cells have moved on.
    void outdate() { time_ = Time::infinity(); }

    /// The exact value of a cell's port. A port whose fluxes are limited shows 0 in place of a debt, a value below 0.
    [[nodiscard]] double value(std::size_t port, rules::Slot cell, Time time) const override;
    void copyRow(std::size_t port, rules::Slot first, Time time, std::span<double> values) const override;

    /// The planes with the exact values as of the last update(). They keep the debts, so that totals are exact.
    rules::CellPlanes& planes() const;
    /// Brings planes() up to `time`, and adds the cells that it sets to the grid's `emitters`.
    void update(Time time) const;
    /// Fills in the ghosts of planes(). All ranks call it together.
    void shareGhosts();

private:
    Increments& cells_;
    const IncrementMethod* method_ = nullptr;
    /// For each port, its index among the targets, if it is one.
    std::vector<std::optional<std::size_t>> places_;
    // The planes below are made when they are first needed.
    mutable rules::CellPlanes planes_;
    mutable StepMap::Planes gains_;
    mutable CellSet stale_;
    mutable Time time_ = Time::infinity();
};

}  // namespace tessera::simulation
