#include "engine/simulation/lost_changes.h"

#include <fmt/format.h>

#include "engine/simulation/grid/cell_space.h"

namespace tessera::simulation {
namespace {

/// A lost change matters if it is at least this share of the largest value of its port.
constexpr double leastShare = defaultTolerance / CellGrid::smallValue;

void takeGreatestOfRanks(const CellGrid& grid, std::vector<double>& numbers) {
    std::ranges::for_each(numbers, [&](double& number) { number = grid.greatestOfRanks(number); });
}

/// Evaluates the rules of all cells without changing the run, and finds the largest change of each port.
class ChangeMeter final : private rules::FiringSink {
public:
    explicit ChangeMeter(const CellGrid& grid)
        : grid_(grid), runner_(grid.environment), largest_(grid.model.ports.size()) {}

    std::vector<double> run() && {
        std::vector<rules::Slot> batch;
        grid_.layout.forEachRow(
            grid_.model.shape.all(), [&](const Coordinates&, rules::Slot first, std::size_t length) {
                for (rules::Slot slot = first; slot < first + length; ++slot) {
                    if (batch.size() == rules::batchSize ||
                        (!batch.empty() && &grid_.zones.listOf(slot) != &grid_.zones.listOf(batch[0]))) {
                        evaluate(std::exchange(batch, {}));
                    }
                    batch.push_back(slot);
                }
            });
        if (!batch.empty()) {
            evaluate(batch);
        }
        return std::move(largest_);
    }

private:
    void evaluate(const std::vector<rules::Slot>& cells) {
        std::vector<rules::Plane>& variables = grid_.environment.planes.variables;
        std::vector<double> saved;
        for (const rules::Plane& plane : variables) {
            std::ranges::transform(cells, std::back_inserter(saved), [&](rules::Slot cell) { return plane[cell]; });
        }
        try {
            runner_.run(grid_.zones.listOf(cells[0]), cells, *this);
        } catch (const rules::RuleFault&) {
            std::ranges::fill(largest_, std::numeric_limits<double>::infinity());  // After a fault, no change is known.
        }
        for (std::size_t next = 0; rules::Plane & plane : variables) {
            std::ranges::for_each(cells, [&](rules::Slot cell) { plane[cell] = saved[next++]; });
        }
    }

    void fired(const rules::Firing& firing) override {
        for (std::size_t output = 0; output < firing.rule.outputs.size(); ++output) {
            const auto port = firing.rule.outputs[output].target;
            for (std::size_t i = 0; port && i < firing.cells.size(); ++i) {
                largest_[*port] = std::max(
                    largest_[*port], variation(grid_.planes.emitted[*port][firing.cells[i]], firing.values(output)[i]));
            }
        }
    }
    void unmatched(const model::RuleList& /*list*/, rules::Slot /*cell*/, bool /*undecided*/) override {}

    const CellGrid& grid_;
    rules::RuleRunner runner_;
    std::vector<double> largest_;
};

/// True if the space has the default tolerance, which nobody has chosen, and its rules can be evaluated without any
/// effect.
bool canBeJudged(const CellGrid& grid) {
    const model::CellSpaceModel& space = grid.model;
    const RunSettings& settings = grid.context.settings;
    return !settings.choosesTolerance() && !space.tolerance && space.changeTolerance(defaultTolerance) > 0 &&
           !space.continuous && settings.quantum.size == 0 && grid.exactValues == nullptr && grid.started &&
           !grid.context.tuplesPossible && !grid.context.model.extensions &&
           std::ranges::none_of(space.ruleLists, &model::RuleList::hasEffects);
}

/// For each port whose changes may have been lost, the size of its values at the start and now; for others, infinity.
/// A port that starts with zeros tells nothing of the size that it is meant to have, so it counts only if nothing at
/// all has happened.
std::vector<double> smallSizes(const CellGrid& grid, bool stillAtStart) {
    std::vector<double> atStart = grid.sizesAtStart;
    takeGreatestOfRanks(grid, atStart);
    std::vector<double> sizes(atStart.size(), std::numeric_limits<double>::infinity());
    for (std::size_t port = 0; port < sizes.size(); ++port) {
        if (std::isfinite(atStart[port]) && (atStart[port] > 0 || stillAtStart)) {
            sizes[port] = std::max(atStart[port], grid.sizeIfSmall(port));
        }
    }
    takeGreatestOfRanks(grid, sizes);
    return sizes;
}

}  // namespace

std::vector<language::Diagnostic> findLostChanges(const Simulation& run) {
    std::vector<language::Diagnostic> warnings;
    for (std::size_t space = 0; run.hasCells() && space < run.model().spaces.size(); ++space) {
        const CellGrid& grid = run.space(space).grid();
        const std::vector<double> sizes = !grid.model.steps && canBeJudged(grid)
                                              ? smallSizes(grid, run.now() == Time() && run.nextTime().isInfinite())
                                              : std::vector<double>();
        if (std::ranges::none_of(sizes, [](double size) { return std::isfinite(size); })) {
            continue;
        }
        std::vector<double> changes = ChangeMeter(grid).run();
        takeGreatestOfRanks(grid, changes);
        for (std::size_t port = 0; port < sizes.size(); ++port) {
            if (changes[port] <= defaultTolerance && changes[port] > leastShare * sizes[port]) {
                warnings.push_back(run.model().text->diagnostic(
                    language::Severity::Warning, grid.model.span,
                    fmt::format("the cells of [{}] stand still{} because of the tolerance: their changes, of up to "
                                "{:.2g}, are within {} and so count as none; add 'tolerance : 0', or run with -d 0",
                                grid.model.name, port == 0 ? "" : " on ~" + grid.model.ports[port], changes[port],
                                defaultTolerance)));
                warnings.back().fix = language::Fix::adding(grid.model.name, "tolerance : 0");
                break;
            }
        }
    }
    return warnings;
}

}  // namespace tessera::simulation
