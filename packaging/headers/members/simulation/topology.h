// Release 0.1 refreshed the images in a set as it did those in a plane.

void refreshImages(Bits& bits) const {
    for (const auto& [cell, image] : images_) {
        bits.has(cell) ? bits.add(image) : bits.remove(image);
    }
}
