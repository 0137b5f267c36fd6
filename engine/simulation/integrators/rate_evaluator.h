#pragma once

#include "engine/simulation/grid/cell_grid.h"

namespace tessera::simulation {

/// Evaluates a space's derivatives. A state is one of the ports and variables that the space integrates.
class RateEvaluator final : private rules::FiringSink {
public:
    explicit RateEvaluator(CellGrid& grid);

    [[nodiscard]] std::size_t states() const { return grid_.model.integrated.size(); }
    [[nodiscard]] std::uint32_t target(std::size_t state) const { return grid_.model.integrated[state]; }
    [[nodiscard]] bool isPort(std::size_t state) const { return target(state) < grid_.model.ports.size(); }
    /// The plane in which rules read the state.
    [[nodiscard]] rules::Plane& plane(std::size_t state) const;
    /// A plane of zeros for each state.
    [[nodiscard]] std::vector<rules::Plane> makePlanes() const;
    /// Sets the value that rules read, without telling anyone.
    void store(std::size_t state, rules::Cells cells, std::span<const double> values) const;

    /// Writes the rate of each state, per second, into `rates`. Throws RuleFault if one is not a number.
    void evaluate(rules::Cells cells, std::vector<rules::Plane>& rates);
    /// Makes evaluate() also fill in `later`: for each state, the rates that the same rules give `ahead` seconds
    /// further along the trends.
    void alsoGiveLaterRates(rules::Plane& ahead, std::vector<rules::Plane>& later);
    /// Makes evaluate() also fill in a derivative of each rate: in time for `order` 1 or 2, or by the state itself for
    /// `order` 0. A derivative that is not finite counts as 0.
    void alsoGiveDerivative(int order, std::vector<rules::Plane>& derivatives);
    /// Computes the rates that each cell would have if it alone had another value of one state. The grid needs `own`
    /// planes.
    void probe(std::size_t state, rules::Cells cells, std::span<const double> values, std::vector<rules::Plane>& rates);

private:
    void fired(const rules::Firing& firing) override;
    void unmatched(const model::RuleList& list, rules::Slot cell, bool undecided) override {
        grid_.reporter.unmatched(list, cell, undecided);
    }
    void take(const rules::Firing& firing, std::vector<rules::Plane>& rates) const;
    void take(const rules::NativeRules::Results& results);
    [[nodiscard]] double checked(double rate, const model::Assignment& assignment, rules::Slot cell) const {
        return std::abs(rate) < nearlyInfinite ? rate : refuse(rate, assignment, cell);
    }
    [[nodiscard]] double checkedExtra(double value, const model::Assignment& assignment, rules::Slot cell) const {
        return std::abs(value) < nearlyInfinite ? value : ahead_ != nullptr ? refuse(value, assignment, cell) : 0;
    }
    [[nodiscard]] double refuse(double rate, const model::Assignment& assignment, rules::Slot cell) const;

    CellGrid& grid_;
    /// For each port and variable, its place among the states.
    std::vector<std::size_t> stateOf_;
    std::vector<rules::Plane>* rates_ = nullptr;
    /// The further planes that evaluate() fills in, in the order in which they were asked for.
    std::vector<std::vector<rules::Plane>*> extras_;
    const rules::Plane* ahead_ = nullptr;
    std::vector<rules::Slot> left_;
};

}  // namespace tessera::simulation
