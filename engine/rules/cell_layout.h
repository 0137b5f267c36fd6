#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "engine/base/system/large_array.h"
#include "engine/model/cell_space_model.h"

namespace tessera::rules {

/// A slot is a position in a space's flat arrays: a cell, or part of the halo around the cells.
using Slot = std::uint32_t;

/// The part of a cell space that one process runs, when several share it equally.
struct Slice {
    int index = 0;
    int count = 1;
    /// The slice that runs each cell; set only for a graph that is split.
    std::shared_ptr<const std::vector<int>> ofCells{};

    /// The axis along which a grid is cut. Slices are bands of rows, or of columns if there are too few rows.
    [[nodiscard]] std::size_t axisOf(const Shape& shape) const {
        return shape.rows() >= std::min(count, shape.columns()) ? 0 : 1;
    }
    /// The first coordinate of this slice on the axis that is cut, which is where the slice before it ends.
    [[nodiscard]] int start(int size) const { return static_cast<int>(std::int64_t{size} * index / count); }
};

/// Says where each cell and its neighbours lie in the flat arrays that hold a space's values.
///
/// Columns vary fastest, then rows, then the further axes, so that a plane of a 3D space is laid out like a 2D one. A
/// margin around the cells, the halo, is as wide as the neighbourhood and makes every neighbour a fixed distance away.
///
/// The slots of a graph are its cells, in order, and a slice has them all. A cell's neighbour 0 is itself, and the
/// others follow its edges; only the first has a distance.
class CellLayout {
public:
    /// A slice also holds copies of the cells that it reads of other slices, its ghosts.
    explicit CellLayout(const model::CellSpaceModel& space, const Slice& slice = {});

    /// The number of slots that the layout would need. If this exceeds what a Slot holds, there can be no such layout.
    /// It is a double so that it cannot overflow.
    static double slotsFor(const model::CellSpaceModel& space, const Slice& slice);
    [[nodiscard]] std::size_t slotCount() const { return static_cast<std::size_t>(slotsNeeded_); }
    [[nodiscard]] const Shape& shape() const { return shape_; }
    /// The graph of the space's cells, or null if the space is a grid.
    [[nodiscard]] const CellGraph* graph() const { return graph_; }
    /// In a split graph, the slice that runs a cell.
    [[nodiscard]] int sliceOf(Slot cell) const { return (*slice_.ofCells)[cell]; }
    /// The box of the cells that this process runs, and the box that also has the ghosts, whose coordinates go on
    /// beyond a wrapped border. In a graph both boxes have all the cells, and owns() tells which are run here.
    [[nodiscard]] const Box& owned() const { return owned_; }
    [[nodiscard]] const Box& held() const { return held_; }
    [[nodiscard]] bool owns(CellIndex cell) const;
    /// The slots of the first and the last cell. Between them, every slot's neighbours are within the arrays.
    [[nodiscard]] Slot first() const { return first_; }
    [[nodiscard]] Slot last() const { return static_cast<Slot>(slotCount() - 1 - first_); }

    /// How far away a neighbour is, from cells of each parity; nothing if it is beyond an open border for every cell.
    using Distances = std::array<std::ptrdiff_t, 2>;
    [[nodiscard]] const std::optional<Distances>& distances(std::size_t neighbour) const {
        return distances_[graph_ != nullptr ? std::min<std::size_t>(neighbour, 1) : neighbour];
    }
    /// The parity of each slot. Empty on a square lattice, where the parity is always 0.
    [[nodiscard]] const LargeArray<std::uint8_t>& parities() const { return parities_; }
    /// For each slot, 1 if it holds a cell or a ghost, and 0 if it is halo. It is made when it is first wanted.
    [[nodiscard]] const std::uint8_t* inside() const;
    /// The parity of a neighbour of a cell that has the given parity.
    [[nodiscard]] std::size_t parityOfNeighbour(std::size_t neighbour, std::size_t parity) const {
        return parity ^ flips_[neighbour][parity];
    }
    /// The slot of a cell's neighbour, or of the cell itself if the neighbour is out of reach.
    [[nodiscard]] Slot neighbourOf(Slot cell, std::size_t neighbour) const {
        if (graph_ != nullptr) {
            return neighbour == 0 ? cell : graph_->sources[cell][neighbour - 1];
        }
        return static_cast<Slot>(cell +
                                 distances_[neighbour].value_or(Distances{})[parities_.empty() ? 0 : parities_[cell]]);
    }
    /// The number of neighbours: those common to all cells, or all those of one cell, with its edges in a graph.
    [[nodiscard]] std::size_t neighbours() const { return flips_.size(); }
    [[nodiscard]] std::size_t neighbours(Slot cell) const {
        return neighbours() + (graph_ != nullptr ? graph_->sources[cell].size() : 0);
    }

    /// The slot at some coordinates, which may lie in the halo.
    [[nodiscard]] Slot slotOf(std::span<const int> cell) const;
    [[nodiscard]] Slot slotOf(CellIndex cell) const;
    [[nodiscard]] CellIndex cellOf(Slot slot) const;
    [[nodiscard]] int coordinate(Slot slot, std::size_t axis) const {
        return static_cast<int>(slot / axes_[axis].stride % axes_[axis].extent) - axes_[axis].offset;
    }

    /// True if all slots within the halo's width of this cell of a grid are cells that this process runs.
    [[nodiscard]] bool isFarFromBorder(Slot cell) const {
        for (std::size_t rank = 0; rank < axes_.size(); ++rank) {
            const std::size_t index = rank < 2 ? 1 - rank : rank;
            const Axis& axis = axes_[index];
            const Slot further = rank + 1 < axes_.size() ? cell / axis.extent : 0;
            const int place = static_cast<int>(cell - further * axis.extent) - axis.offset;
            if (place - axis.halo < owned_.first[index] || place + axis.halo > owned_.last[index]) {
                return false;
            }
            cell = further;
        }
        return true;
    }

    /// Calls `visit(coordinates, slot, length)` for each run of adjacent slots that the owned part of a box consists
    /// of.
    template <typename Visit>
    void forEachRow(Box box, Visit visit) const {
        for (const std::size_t axis : {0, 1}) {
            box.first[axis] = std::max(box.first[axis], owned_.first[axis]);
            box.last[axis] = std::min(box.last[axis], owned_.last[axis]);
        }
        if (slice_.ofCells) {
            for (int first = box.first[1], end = first; first <= box.last[1]; first = ++end) {
                while (end <= box.last[1] && sliceOf(end) == slice_.index) {
                    ++end;
                }
                if (end > first) {
                    visit(Coordinates{0, first}, static_cast<Slot>(first), static_cast<std::size_t>(end - first));
                }
            }
        } else if (box.first[0] <= box.last[0] && box.first[1] <= box.last[1]) {
            forEachHeldRow(box, visit);
        }
    }

    /// Like forEachRow, but visits the whole of a box that lies within held(), ghosts included.
    template <typename Visit>
    void forEachHeldRow(Box box, Visit visit) const {
        const auto length = static_cast<std::size_t>(box.last[1] - box.first[1]) + 1;
        box.last[1] = box.first[1];
        forEachCell(box, [&](const Coordinates& start) { visit(start, slotOf(start), length); });
    }

    /// How one axis of the space is laid out in the arrays.
    struct Axis {
        int halo = 0;
        /// How many steps into the array the coordinate 0 is, or would be.
        int offset = 0;
        Slot extent = 1;
        Slot stride = 1;
    };
    [[nodiscard]] const Axis& axis(std::size_t index) const { return axes_[index]; }

private:
    /// An array that is filled on first use, by whichever thread needs it first.
    struct Lazy {
        std::once_flag made;
        LargeArray<std::uint8_t> values;
    };

    const CellGraph* graph_;
    Slice slice_;
    Shape shape_;
    Box owned_;
    Box held_;
    std::vector<Axis> axes_;
    std::vector<std::optional<Distances>> distances_;
    LargeArray<std::uint8_t> parities_;
    std::shared_ptr<Lazy> inside_ = std::make_shared<Lazy>();
    std::vector<std::array<std::size_t, 2>> flips_;
    double slotsNeeded_ = 1;
    Slot first_ = 0;
    /// The slot that the cell at the origin has, or would have. It may wrap around.
    Slot origin_ = 0;
};

}  // namespace tessera::rules
