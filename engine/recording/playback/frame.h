#pragma once

#include <array>
#include <memory>
#include <vector>

#include "engine/base/geometry/lattice.h"
#include "engine/base/geometry/shape.h"
#include "engine/base/time.h"
#include "engine/base/value.h"

namespace tessera::simulation {
class RunFlags;
}

namespace tessera::recording {

/// Names what a view can show: one port of one two-dimensional slice of a cell space, and what to measure of it.
struct Layer {
    /// What the layer shows of each cell. Activity is the total variation so far. Error is the distance from the
    /// reference run. Zone numbers the rule lists. Greatest to TimeAbove sum up each cell's past. All times are in
    /// seconds. The last two show where the work goes: Evaluations is how often a cell has been evaluated, and Awake is
    /// 1 if it was evaluated in the last instant in which any cell was.
    enum class Measure : std::uint8_t {
        Value,
        Activity,
        LastChange,
        Error,
        Zone,
        Greatest,
        TimeOfGreatest,
        FirstAbove,
        TimeAbove,
        Evaluations,
        Awake
    };

    std::size_t space = 0;
    std::size_t port = 0;
    /// The coordinates on the other axes, in order.
    Coordinates plane{};
    /// The axes that run down and across.
    std::array<std::size_t, 2> axes{0, 1};
    /// If set, the layer has all slices along the first of the other axes, and not just one.
    bool stacked = false;
    Measure measure = Measure::Value;
    /// The flags of another run of the same model; null for the run itself.
    std::shared_ptr<const simulation::RunFlags> variant{};
    /// The flags of the run that Error compares with; null for the unquantized one.
    std::shared_ptr<const simulation::RunFlags> reference{};
    /// The threshold; used only when the measure is FirstAbove or TimeAbove.
    double threshold = 0;

    [[nodiscard]] bool hasThreshold() const { return measure == Measure::FirstAbove || measure == Measure::TimeAbove; }
    [[nodiscard]] bool isSummary() const {
        return measure == Measure::Greatest || measure == Measure::TimeOfGreatest || hasThreshold();
    }
    [[nodiscard]] bool showsWork() const { return measure == Measure::Evaluations || measure == Measure::Awake; }
    /// True if the measure depends on all that has happened so far.
    [[nodiscard]] bool needsHistory() const {
        return measure == Measure::Activity || measure == Measure::LastChange || isSummary() || showsWork();
    }
    [[nodiscard]] bool fits(const Shape& shape) const;
    /// The coordinates of a cell of the layer. `level` is used only if the layer is stacked.
    [[nodiscard]] Coordinates cellAt(int row, int column, int level = 0) const;
    /// The number of slices if the layer is stacked; otherwise 1.
    [[nodiscard]] int levels(const Shape& shape) const;
    /// The layer's cells, slice by slice and row by row.
    [[nodiscard]] std::vector<CellIndex> cells(const Shape& shape) const;

    friend bool operator==(const Layer&, const Layer&) = default;
};

/// Names one port of one cell.
struct CellPort {
    std::size_t space = 0;
    std::size_t port = 0;
    CellIndex cell;

    friend bool operator==(const CellPort&, const CellPort&) = default;
};

/// The values of the cells of a Layer at one moment: one picture of a run.
struct Frame {
    Layer layer;
    Lattice lattice;
    int rows = 0;
    int columns = 0;
    int levels = 1;
    /// The values, in the order of Layer::cells. A tuple is represented by its first element.
    std::vector<double> values{};
    /// The least and the greatest of the finite values; `?` if there are none.
    double least = undefined;
    double greatest = undefined;

    [[nodiscard]] double at(int row, int column, int level = 0) const {
        return values[(static_cast<std::size_t>(level) * rows + row) * columns + column];
    }
    /// Sets `least` and `greatest`.
    void findRange();
};

}  // namespace tessera::recording
