#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "engine/base/geometry/lattice.h"

namespace tessera {

// Plane geometry. A ring is not closed, and a point is inside some rings if it is inside an odd number of them.

using Ring = std::vector<Point>;

/// An upright rectangle that grows to hold points. It starts empty.
struct Bounds {
    Point least{1e300, 1e300};
    Point greatest{-1e300, -1e300};

    void add(Point point) {
        least = {std::min(least.x, point.x), std::min(least.y, point.y)};
        greatest = {std::max(greatest.x, point.x), std::max(greatest.y, point.y)};
    }
    [[nodiscard]] double width() const { return greatest.x - least.x; }
    [[nodiscard]] double height() const { return greatest.y - least.y; }
};

/// The x of each point at which the horizontal line at `y` crosses the rings, from left to right.
std::vector<double> crossings(std::span<const Ring> rings, double y);
bool isInside(std::span<const Ring> rings, Point point);
/// The ring without the corners that lie within `tolerance` of the remaining outline. At least three corners stay.
Ring simplified(const Ring& ring, double tolerance);
/// Cuts the inside of the rings into trapezoids.
std::vector<Ring> trapezoids(std::span<const Ring> rings);

}  // namespace tessera
