#include "engine/simulation/grid/topology.h"

#include <numeric>
#include <utility>

namespace tessera::simulation {

Topology::Topology(const rules::CellLayout& layout, bool wrapped) : cells_(layout.slotCount()) {
    const Shape& shape = layout.shape();
    layout.forEachRow(shape.all(),
                      [&](const Coordinates&, rules::Slot slot, std::size_t length) { cells_.addRange(slot, length); });
    cellCount_ = cells_.count();
    if (!wrapped) {
        return;
    }
    nextImage_.resize(layout.slotCount());
    imaged_ = held_ = Bits(layout.slotCount());
    const Box& held = layout.held();
    layout.forEachHeldRow(
        held, [&](const Coordinates&, rules::Slot slot, std::size_t length) { held_.addRange(slot, length); });
    Bits halo(layout.slotCount());
    halo.addRange(0, layout.slotCount());
    Coordinates place(shape.axes());
    (halo -= held_).forEach([&](rules::Slot slot) {
        for (std::size_t axis = 0; axis < place.size(); ++axis) {
            // A slice wraps around on itself too, but only its ghosts could read those images.
            const int size = held.last[axis] - held.first[axis] + 1;
            place[axis] = held.first[axis] + (layout.coordinate(slot, axis) - held.first[axis] + size) % size;
        }
        const rules::Slot cell = layout.slotOf(place);
        nextImage_[slot] = imaged_.has(cell) ? nextImage_[cell] : cell;
        nextImage_[cell] = slot;
        imaged_.add(cell);
        images_.emplace_back(cell, slot);
    });
    std::ranges::sort(images_);
    firstImages_.resize(cells_.words.size() + 1);
    std::ranges::for_each(images_, [this](const Image& image) { ++firstImages_[image.first / Bits::wordSize + 1]; });
    std::partial_sum(firstImages_.begin(), firstImages_.end(), firstImages_.begin());
}

Bits::Span Topology::addImages(Bits& bits, Bits::Span span) const {
    for (const auto& [cell, image] : imagesOf(span)) {
        if (bits.has(cell)) {
            bits.add(image);
            span = span.with({image / Bits::wordSize, image / Bits::wordSize + 1});
        }
    }
    return span;
}

}  // namespace tessera::simulation
