#pragma once

#include <functional>
#include <memory>

#include "engine/base/geometry/polygons.h"

// The plane geometry that GEOS does for graphs.
namespace tessera::formats {

/// Finds the rectangles that meet a given one, in a tree of GEOS. GEOS is loaded at its first use, and that throws
/// FileError if it fails.
class BoundsIndex {
public:
    /// `boundsOf(i)` gives the rectangle of each of `count` items.
    BoundsIndex(std::size_t count, const std::function<Bounds(std::size_t)>& boundsOf);

    /// Fills `items` with the items whose rectangles meet `bounds`.
    void find(const Bounds& bounds, std::vector<std::size_t>& items) const;

private:
    std::shared_ptr<void> context_;
    std::shared_ptr<void> tree_;
};

/// A polygon's outer ring, followed by its holes.
using PolygonRings = std::vector<Ring>;

/// What two sets of polygons have in common.
struct Intersection {
    double area = 0;
    /// The perimeter of the intersection's areas, and the length of its lines.
    double perimeter = 0;
    double lines = 0;
};

/// Intersects two sets of polygons. The result is empty if GEOS cannot compute it.
Intersection intersectionOf(std::span<const PolygonRings> first, std::span<const PolygonRings> second);

}  // namespace tessera::formats
