#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "engine/rules/cell_layout.h"

namespace tessera::simulation {

/// Tells cells from halo, and in a wrapped space knows which halo slots are images of which cell.
class Topology {
public:
    Topology(const rules::CellLayout& layout, bool wrapped);

    [[nodiscard]] bool wrapped() const { return !nextImage_.empty(); }
    /// For each slot: 1 for a cell, 0 for the halo.
    [[nodiscard]] const std::vector<std::uint8_t>& isCell() const { return isCell_; }

    [[nodiscard]] bool areCells(std::span<const rules::Slot> slotsToCheck) const {
        return std::ranges::all_of(slotsToCheck,
                                   [this](rules::Slot slot) { return slot < isCell_.size() && isCell_[slot] != 0; });
    }

    /// The cell that a slot of a wrapped space shows.
    [[nodiscard]] rules::Slot home(rules::Slot slot) const {
        while (isCell_[slot] == 0) {
            slot = nextImage_[slot];
        }
        return slot;
    }

    /// Calls `visit(slot)` for each image of a cell of a wrapped space.
    template <typename Visit>
    void forEachImage(rules::Slot cell, Visit visit) const {
        for (rules::Slot image = nextImage_[cell]; image != cell; image = nextImage_[image]) {
            visit(image);
        }
    }

private:
    std::vector<std::uint8_t> isCell_;
    /// Links a cell and its images into a ring.
    std::vector<rules::Slot> nextImage_;
};

}  // namespace tessera::simulation
