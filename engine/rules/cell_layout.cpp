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

}  // namespace

CellLayout::CellLayout(const model::CellSpaceModel& space) : shape_(space.shape), axes_(space.shape.axes()) {
    std::vector<std::optional<Coordinates>> neighbours;
    for (const model::Neighbour& neighbour : space.neighbourhood) {
        for (const Offset& offset : {neighbour.even, neighbour.odd}) {
            const auto& steps = neighbours.emplace_back(effectiveSteps(offset, space, neighbour.even == neighbour.odd));
            for (std::size_t axis = 0; steps && axis < axes_.size(); ++axis) {
                axes_[axis].halo = std::max(axes_[axis].halo, std::abs((*steps)[axis]));
            }
        }
    }
    Slot stride = 1;
    for (std::size_t rank = 0; rank < axes_.size(); ++rank) {
        const std::size_t index = rank < 2 ? 1 - rank : rank;
        Axis& axis = axes_[index];
        axis.extent = static_cast<Slot>(shape_.sizes()[index]) + 2 * static_cast<Slot>(axis.halo);
        axis.stride = stride;
        first_ += static_cast<Slot>(axis.halo) * stride;
        stride *= axis.extent;
        slotsNeeded_ *= shape_.sizes()[index] + 2.0 * axis.halo;
    }
    const auto distance = [this](const Coordinates& steps) { return std::ptrdiff_t{slotOf(steps)} - first_; };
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
    parities_.resize(space.lattice.isSquare() || slotsNeeded_ > UINT32_MAX ? 0 : slotCount());
    for (std::size_t start = 0; start < parities_.size(); start += axes_[1].extent) {
        const int row = coordinate(static_cast<Slot>(start), 0);
        const std::array pair{space.lattice.parity({row, -axes_[1].halo}),
                              space.lattice.parity({row, 1 - axes_[1].halo})};
        for (std::size_t i = 0; i < axes_[1].extent; ++i) {
            parities_[start + i] = static_cast<std::uint8_t>(pair[i % 2]);
        }
    }
}

Slot CellLayout::slotOf(std::span<const int> cell) const {
    Slot slot = first_;
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
        slot += static_cast<Slot>(cell[axis]) * axes_[axis].stride;
    }
    return slot;
}

Slot CellLayout::slotOf(CellIndex cell) const {
    auto rest = static_cast<Slot>(cell.value);
    Slot slot = first_;
    for (std::size_t axis = axes_.size(); axis-- > 0;) {
        const auto size = static_cast<Slot>(shape_.sizes()[axis]);
        slot += rest % size * axes_[axis].stride;
        rest /= size;
    }
    return slot;
}

CellIndex CellLayout::cellOf(Slot slot) const {
    std::size_t index = 0;
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
        index = index * shape_.sizes()[axis] + coordinate(slot, axis);
    }
    return {index};
}

}  // namespace tessera::rules
