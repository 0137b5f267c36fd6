#pragma once

#include "engine/simulation/grid/cell_grid.h"
#include "engine/simulation/increments/cell_set.h"
#include "engine/simulation/increments/common_step.h"
#include "engine/simulation/kernels/map_kernel.h"

namespace tessera::simulation {

/// Applies a space's rules to some of its cells as one step: with a kernel once that is ready, and otherwise with the
/// interpreter. It leaves the cells as they are, and writes into other planes.
///
/// All the ranks of a split space make the same calls. So a fault does not end a call, but is kept for later.
class StepMap final : private rules::FiringSink {
public:
    /// A plane for each target, in the order of the targets.
    using Planes = std::vector<rules::Plane>;

    StepMap(CellGrid& cellGrid, CommonStep commonStep);

    /// The number of targets. A parameter named `place` is an index among the targets.
    [[nodiscard]] std::size_t size() const { return step.targets.size(); }
    [[nodiscard]] bool isPort(std::size_t place) const { return step.targets[place] < grid.model.ports.size(); }
    /// The grid's own plane of a target, which the rules read.
    [[nodiscard]] rules::Plane& present(std::size_t place) const { return planeIn(grid.planes, place); }
    [[nodiscard]] rules::Plane& planeIn(rules::CellPlanes& planes, std::size_t place) const;
    /// Planes of zeros, which take memory only where they are used.
    [[nodiscard]] Planes blankPlanes() const;

    /// Sets the time and the `dt` that the rules see.
    void setTime(Time time, Time length);
    /// Evaluates cells into `next`, after working out the limits of their fluxes. Unless the values `areReal`, the
    /// debugger is not told, and no cell is reported for lack of a rule.
    void apply(const CellSet& cells, Planes& next, MapJob job, bool areReal);
    /// Works out the limits alone, if the fluxes have any.
    void limit(const CellSet& cells);
    /// The cells in which the last job has changed a target. The caller empties the set.
    [[nodiscard]] Bits& changed(std::size_t place) { return changed_[place]; }

    /// Swaps `planes` with the grid's present planes. The two may differ only within `span`.
    void swapIn(Planes& planes, Bits::Span span);
    /// Updates images and ghosts. Call it after the present values of cells within `span` have changed.
    void share(Bits::Span span);

    /// Adds to the set the cells that have a member as a neighbour, and does so `times` times.
    void widen(CellSet& cells, std::size_t times = 1);
    /// Adds the cells whose results depend on a member.
    void addDependents(CellSet& cells) { widen(cells, limits_.empty() ? 1 : 2); }

    /// True if a rule has failed or none has held since the last call, on any rank. That is then forgotten.
    bool takeTrouble();
    [[nodiscard]] bool hasFault() const { return fault_.has_value(); }
    /// Throws the RuleFault that an earlier call has kept, if any.
    void throwFault();

    CellGrid& grid;
    const CommonStep step;

private:
    void run(const CellSet& cells);
    void interpret(const model::RuleList& list, rules::Cells cells);
    void fired(const rules::Firing& firing) override;
    void unmatched(const model::RuleList& list, rules::Slot cell, bool undecided) override;

    std::vector<std::uint32_t> limits_;
    WakeSet readers_;
    rules::NativeRules::Job kernel_;
    MapJob job_;
    Planes* next_ = nullptr;
    std::vector<void*> arrays_;
    std::vector<Bits> changed_;
    Bits left_;
    /// The batch that is being interpreted. For each target it has a row of its values before and after.
    rules::Cells batch_;
    std::vector<double> before_;
    std::vector<double> after_;
    std::optional<rules::RuleFault> fault_;
    bool areReal_ = true;
    bool hasUnmatched_ = false;
};

}  // namespace tessera::simulation
