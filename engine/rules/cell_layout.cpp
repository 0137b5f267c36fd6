#include "engine/rules/cell_layout.h"

#include <algorithm>
#include <cstdlib>

namespace tessera::rules {
namespace {

/// The shortest steps that lead to the same cell as `offset`; nothing if they lead to none and `mayGiveUp`.
std::optional<Coordinates> effectiveSteps(const Offset& offset, const model::CellSpaceModel& space, bool mayGiveUp) {
    Coordinates steps = offset.steps;
    for (std::size_t axis = 0; (mayGiveUp || space.wrapped) && axis < steps.size(); ++axis) {
        const int size = space.shape.sizes()[axis];
        int& step = steps[axis];
        if (!space.wrapped && std::abs(step) >= size) {
            return std::nullopt;
        }
        step %= size;
        if (space.wrapped && std::abs(step) > size / 2) {
            step -= step > 0 ? size : -size;
        }
    }
    return steps;
}

/// The steps to each neighbour, in two entries: from a cell of even parity, and from one of odd parity.
std::vector<std::optional<Coordinates>> stepsOfNeighbours(const model::CellSpaceModel& space) {
    std::vector<std::optional<Coordinates>> all;
    for (const model::Neighbour& neighbour : space.neighbourhood) {
        for (const Offset& offset : {neighbour.even, neighbour.odd}) {
            all.push_back(effectiveSteps(offset, space, neighbour.even == neighbour.odd));
        }
    }
    return all;
}

std::vector<int> halosOf(const std::vector<std::optional<Coordinates>>& neighbours, std::size_t axes) {
    std::vector<int> halos(axes);
    for (const auto& steps : neighbours) {
        for (std::size_t axis = 0; steps && axis < axes; ++axis) {
            halos[axis] = std::max(halos[axis], std::abs((*steps)[axis]));
        }
    }
    return halos;
}

}  // namespace

double CellLayout::slotsFor(const model::CellSpaceModel& space, const Slice& slice) {
    const std::vector<int> halos = halosOf(stepsOfNeighbours(space), space.shape.axes());
    double slots = 1;
    for (std::size_t axis = 0; axis < halos.size(); ++axis) {
        const double size = space.shape.sizes()[axis];
        const bool sliced = slice.count > 1 && space.lattice.graph() == nullptr && axis == slice.axisOf(space.shape);
        // All ranks reckon with the largest slice, so that they agree on whether it fits.
        slots *= sliced ? std::ceil(size / slice.count) + 4.0 * halos[axis] : size + 2.0 * halos[axis];
    }
    return slots;
}

CellLayout::CellLayout(const model::CellSpaceModel& space, const Slice& slice)
    : graph_(space.lattice.graph()),
      slice_(slice),
      shape_(space.shape),
      owned_(shape_.all()),
      held_(owned_),
      axes_(space.shape.axes()) {
    const std::vector<std::optional<Coordinates>> neighbours = stepsOfNeighbours(space);
    for (std::size_t axis = 0; const int halo : halosOf(neighbours, axes_.size())) {
        axes_[axis++].halo = halo;
    }
    if (slice.count > 1 && graph_ == nullptr) {
        const std::size_t axis = slice.axisOf(shape_);
        const int size = shape_.sizes()[axis];
        owned_.first[axis] = slice.start(size);
        owned_.last[axis] = Slice{slice.index + 1, slice.count}.start(size) - 1;
        held_.first[axis] = std::max(owned_.first[axis] - axes_[axis].halo, space.wrapped ? INT32_MIN : 0);
        held_.last[axis] = std::min(owned_.last[axis] + axes_[axis].halo, space.wrapped ? INT32_MAX : size - 1);
    }

    Slot stride = 1;
    for (std::size_t rank = 0; rank < axes_.size(); ++rank) {
        const std::size_t index = rank < 2 ? 1 - rank : rank;
        Axis& axis = axes_[index];
        const int size = held_.last[index] - held_.first[index] + 1;
        axis.offset = axis.halo - held_.first[index];
        origin_ += static_cast<Slot>(axis.offset) * stride;
        axis.extent = static_cast<Slot>(size) + 2 * static_cast<Slot>(axis.halo);
        axis.stride = stride;
        first_ += static_cast<Slot>(axis.halo) * stride;
        stride *= axis.extent;
        slotsNeeded_ *= size + 2.0 * axis.halo;
    }
    const auto distance = [this](const Coordinates& steps) {
        return std::ptrdiff_t{static_cast<Slot>(slotOf(steps) - origin_ + first_)} - first_;
    };
    const auto flip = [&](std::size_t i) {
        return static_cast<std::size_t>(neighbours[i] ? space.lattice.parity({(*neighbours[i])[0], (*neighbours[i])[1]})
                                                      : 0);
    };
    for (std::size_t i = 0; i < neighbours.size(); i += 2) {
        flips_.push_back({flip(i), flip(i + 1)});
        distances_.push_back(neighbours[i]
                                 ? std::optional(Distances{distance(*neighbours[i]), distance(*neighbours[i + 1])})
                                 : std::nullopt);
    }
    distances_.resize(distances_.size() + (graph_ != nullptr ? 1 : 0));
    parities_.resize(space.lattice.hasParities() ? slotCount() : 0);
    for (std::size_t start = 0; start < parities_.size(); start += axes_[1].extent) {
        const int row = coordinate(static_cast<Slot>(start), 0);
        const std::array pair{space.lattice.parity({row, -axes_[1].offset}),
                              space.lattice.parity({row, 1 - axes_[1].offset})};
        for (std::size_t i = 0; i < axes_[1].extent; ++i) {
            parities_[start + i] = static_cast<std::uint8_t>(pair[i % 2]);
        }
    }
}

const std::uint8_t* CellLayout::inside() const {
    std::call_once(inside_->made, [this] {
        inside_->values.resize(slotCount());
        forEachHeldRow(held_, [this](const Coordinates&, Slot slot, std::size_t length) {
            std::fill_n(&inside_->values[slot], length, 1);
        });
    });
    return inside_->values.data();
}

Slot CellLayout::slotOf(std::span<const int> cell) const {
    Slot slot = origin_;
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
        slot += static_cast<Slot>(cell[axis]) * axes_[axis].stride;
    }
    return slot;
}

Slot CellLayout::slotOf(CellIndex cell) const {
    auto rest = static_cast<Slot>(cell.value);
    Slot slot = origin_;
    for (std::size_t axis = axes_.size(); axis-- > 0;) {
        const auto size = static_cast<Slot>(shape_.sizes()[axis]);
        slot += rest % size * axes_[axis].stride;
        rest /= size;
    }
    return slot;
}

CellIndex CellLayout::cellOf(Slot slot) const {
    // A space with two axes needs only one division.
    const Slot rows = slot / axes_[1].extent;
    const int column = static_cast<int>(slot % axes_[1].extent) - axes_[1].offset;
    const int row = static_cast<int>(axes_.size() > 2 ? rows % axes_[0].extent : rows) - axes_[0].offset;
    std::size_t index = static_cast<std::size_t>(row) * shape_.columns() + column;
    for (std::size_t axis = 2; axis < axes_.size(); ++axis) {
        index = index * shape_.sizes()[axis] + coordinate(slot, axis);
    }
    return {index};
}

bool CellLayout::owns(CellIndex cell) const {
    if (slice_.ofCells) {
        return sliceOf(static_cast<Slot>(cell.value)) == slice_.index;
    }
    const std::size_t place = cell.value / (shape_.cellCount() / shape_.rows() / shape_.columns());
    const auto row = static_cast<int>(place / shape_.columns());
    const auto column = static_cast<int>(place % shape_.columns());
    return row >= owned_.first[0] && row <= owned_.last[0] && column >= owned_.first[1] && column <= owned_.last[1];
}

}  // namespace tessera::rules
