#pragma once

#include "engine/base/exact_sum.h"
#include "engine/rules/lazy_expression.h"
#include "engine/simulation/grid/cell_space.h"

namespace tessera::simulation {

/// Keeps one sum, least or greatest value over the cells of a space up to date.
///
/// While few cells change, it holds what each cell contributes and evaluates only those that have changed. While many
/// do, it goes over all cells afresh. A count holds only one bit for each cell. The sum is exact, so both ways give the
/// same bits, on any threads and ranks.
class CellTotal {
public:
    /// `measures` has the values of the quantities that this one reads.
    CellTotal(const model::Quantity& quantity, CellSpace& space, const double* measures);
    CellTotal(const CellTotal&) = delete;
    CellTotal& operator=(const CellTotal&) = delete;

    /// Takes note of cells that have emitted and that have been evaluated.
    void note(const NotedCells& emitters, const NotedCells* evaluated);
    /// Forgets all that is known of the cells, so that the next total is counted afresh.
    void reset() { isKnown_ = hasShares_ = false; }
    /// The total of the cells as they are, at a time from now on. Throws RunError. All ranks call it together.
    double valueAt(Time time);

private:
    /// What is known of some of the cells.
    struct Part {
        ExactSum sum;
        double extreme = 0;
        std::uint64_t count = 0;
    };

    /// True if a value that all cells read has changed since the last call.
    bool takeInputs(Time time);
    void update();
    /// The number of parts into which a pass over all cells is split for the threads.
    [[nodiscard]] std::size_t partCount() const;
    void countAll(bool keepShares);
    void countChanged();
    /// Brings a count up to date, in the cells that have changed or in all.
    void recount();
    /// Gives the shares of some cells to `take(cells, values)`, batch by batch.
    template <typename Take>
    void evaluate(rules::Interpreter& interpreter, rules::Cells cells, Take take) const;
    void add(std::span<const double> values, Part& part) const;
    [[nodiscard]] double extremeOf(std::span<const double> values, double soFar) const;
    void replaceExtreme(rules::Slot cell, double old);
    [[nodiscard]] Part ofAllRanks(const std::optional<rules::RuleFault>& fault) const;

    const model::Quantity& quantity_;
    CellSpace& space_;
    const CellGrid& grid_;
    rules::Environment env_;
    rules::Interpreter interpreter_{env_};
    model::Expression code_;
    /// Set only for a count: what each cell contributes if it meets a condition. `code_` is then that condition.
    std::optional<double> unit_;
    rules::LazyExpression lazy_;
    Bits holding_;
    /// What a cell that does not count contributes.
    double neutral_;
    /// The port or attribute that is totalled, if each cell contributes just its own value of one.
    std::optional<std::size_t> plainLayer_;
    /// True if a cell's share can change without an output of that cell, since it reads neighbours or variables.
    bool readsMore_ = false;
    /// The terms that read the time, a series or a measure, and their last values.
    std::vector<std::pair<const model::Term*, double>> inputs_;
    Time time_ = Time::infinity();
    /// The time at which the attributes had last changed when the total was worked out.
    Time attributesOf_;

    /// The sums that kernels compute; null unless the total is the plain sum of a port over all cells.
    RowSums* rowSums_ = nullptr;
    /// The cells that count, also as runs of adjacent slots.
    Bits members_;
    std::vector<std::pair<rules::Slot, std::uint32_t>> runs_;
    std::size_t count_;
    /// The members that have changed since the total was known. One may be listed several times.
    std::vector<rules::Slot> changed_;

    bool isKnown_ = false;
    Part total_;
    double value_ = 0;
    /// Whether `shares_` is up to date. That holds what each slot contributes, and `ofBlocks_` the extreme of each
    /// block of slots if the total is an extreme.
    bool hasShares_ = false;
    rules::Plane shares_;
    std::vector<double> ofBlocks_;
};

}  // namespace tessera::simulation
