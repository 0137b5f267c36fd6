#include "engine/simulation/topology.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace tessera::simulation {

Topology::Topology(const rules::CellLayout& layout, bool wrapped) : isCell_(layout.slotCount()) {
    const Shape& shape = layout.shape();
    layout.forEachRow(shape.all(), [&](const Coordinates&, rules::Slot slot, std::size_t length) {
        std::fill_n(&isCell_[slot], length, 1);
    });
    if (!wrapped) {
        return;
    }
    nextImage_.resize(layout.slotCount());
    std::iota(nextImage_.begin(), nextImage_.end(), 0);
    Coordinates cell(shape.axes());
    for (rules::Slot slot = 0; slot < isCell_.size(); ++slot) {
        if (isCell_[slot] == 0) {
            for (std::size_t axis = 0; axis < cell.size(); ++axis) {
                const int position = layout.coordinate(slot, axis);
                cell[axis] = position < 0 ? position + shape.sizes()[axis] : position % shape.sizes()[axis];
            }
            nextImage_[slot] = std::exchange(nextImage_[layout.slotOf(cell)], slot);
        }
    }
}

}  // namespace tessera::simulation
