#pragma once

#include <span>
#include <vector>

#include "engine/base/bits.h"
#include "engine/rules/environment.h"

namespace tessera::simulation {

/// Handles the border of a space: tells its cells from the margin around them in the arrays, the halo.
/// In a wrapped space it knows which halo slots are images, that is copies, of which cell on the other side.
class Topology {
public:
    Topology(const rules::CellLayout& layout, bool wrapped);

    [[nodiscard]] bool wrapped() const { return !nextImage_.empty(); }
    /// The cells that this process runs, without any ghosts.
    [[nodiscard]] const Bits& cells() const { return cells_; }
    [[nodiscard]] std::size_t cellCount() const { return cellCount_; }
    [[nodiscard]] bool areCells(std::span<const rules::Slot> slotsToCheck) const {
        return std::ranges::all_of(slotsToCheck, [this](rules::Slot slot) {
            return slot / Bits::wordSize < cells_.words.size() && cells_.has(slot);
        });
    }

    /// The cell that a slot of a wrapped space is an image of, or the slot itself if it is no image.
    [[nodiscard]] rules::Slot home(rules::Slot slot) const {
        while (!held_.has(slot)) {
            slot = nextImage_[slot];
        }
        return slot;
    }

    /// Calls `visit(slot)` for each image of a cell of a wrapped space.
    template <typename Visit>
    void forEachImage(rules::Slot cell, Visit visit) const {
        for (rules::Slot image = imaged_.has(cell) ? nextImage_[cell] : cell; image != cell;
             image = nextImage_[image]) {
            visit(image);
        }
    }

    /// Copies the values of cells into their images: for the cells in `span`, or for all cells.
    template <typename Element>
    void refreshImages(LargeArray<Element>& plane, Bits::Span span) const {
        for (const auto& [cell, image] : imagesOf(span)) {
            plane[image] = plane[cell];
        }
    }
    template <typename Element>
    void refreshImages(LargeArray<Element>& plane) const {
        refreshImages(plane, cells_.whole());
    }
    /// Adds the images of the cells of a set, which lie in `span`. Gives a span that has the images too.
    Bits::Span addImages(Bits& bits, Bits::Span span) const;

    /// A cell, and one of its images.
    using Image = std::pair<rules::Slot, rules::Slot>;
    [[nodiscard]] std::span<const Image> imagesOf(Bits::Span span) const {
        return images_.empty() ? std::span<const Image>()
                               : std::span(images_.data() + firstImages_[span.first],
                                           images_.data() + firstImages_[std::min(span.end, firstImages_.size() - 1)]);
    }

private:
    Bits cells_;
    std::size_t cellCount_ = 0;
    /// The cells and the ghosts. This member and those below are empty unless the space wraps.
    Bits held_;
    Bits imaged_;
    /// Links each cell that has images into a ring with them.
    LargeArray<rules::Slot> nextImage_;
    /// All pairs of a cell and an image, sorted by cell.
    std::vector<Image> images_;
    /// For each word of the set of cells, the index in `images_` of its first image; one more entry marks the end.
    std::vector<std::uint32_t> firstImages_;
};

}  // namespace tessera::simulation
