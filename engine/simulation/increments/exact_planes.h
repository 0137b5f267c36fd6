#pragma once

#include "engine/simulation/increments/increments.h"

namespace tessera::simulation {

/// Gives tools and measures the exact values of cells that move by increments, at any time up to their next event.
class ExactPlanes final : public ExactValues {
public:
    explicit ExactPlanes(Increments& cells);

    /// Call before anything is asked for.
    void follow(const IncrementMethod& method) { method_ = &method; }
    /// Call whenever the cells have moved on.
    void outdate() { time_ = Time::infinity(); }

    /// A port whose fluxes are limited shows 0 for a debt.
    [[nodiscard]] double value(std::size_t port, rules::Slot cell, Time time) const override;
    void copyRow(std::size_t port, rules::Slot first, Time time, std::span<double> values) const override;

    /// It has the values of the last update(), with their debts, so that totals are exact.
    rules::CellPlanes& planes() const;
    /// It tells the grid's `emitters` of the cells that it sets.
    void update(Time time) const;
    /// All ranks call it together.
    void shareGhosts();

private:
    Increments& cells_;
    const IncrementMethod* method_ = nullptr;
    /// By port, its place among the targets.
    std::vector<std::optional<std::size_t>> places_;
    // The rest is made when it is first needed.
    mutable rules::CellPlanes planes_;
    mutable StepMap::Planes gains_;
    mutable CellSet stale_;
    mutable Time time_ = Time::infinity();
};

}  // namespace tessera::simulation
