#include "engine/base/geometry/polygons.h"

#include <bit>

namespace tessera {
namespace {

/// Calls `visit(a, b)` for each side that the horizontal line at `y` crosses.
template <typename Visit>
void forEachCrossed(std::span<const Ring> rings, double y, Visit visit) {
    for (const Ring& ring : rings) {
        for (std::size_t i = 0, before = ring.size() - 1; i < ring.size(); before = i++) {
            if ((ring[before].y <= y) != (ring[i].y <= y)) {
                visit(ring[before], ring[i]);
            }
        }
    }
}

double xAt(Point a, Point b, double y) {
    return a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
}

/// A part of a ring that is to become one side, or to be split. `last` may be the ring's size, for its first corner.
struct Stretch {
    std::size_t first;
    std::size_t last;
    /// The number of splits that have led to this stretch.
    std::size_t depth;
};

/// Finds the corner that is farthest from the side between a stretch's ends, among the corners at least `margin` places
/// from those ends. Returns the square of its distance, and its index. The square is negative if there is no such
/// corner.
std::pair<double, std::size_t> farthestCorner(const Ring& ring, const Stretch& stretch, std::size_t margin) {
    const Point a = ring[stretch.first];
    const Point b = ring[stretch.last % ring.size()];
    const Point way{b.x - a.x, b.y - a.y};
    const double square = way.x * way.x + way.y * way.y;
    std::pair<double, std::size_t> farthest{-1, 0};
    for (std::size_t i = stretch.first + margin; i + margin <= stretch.last; ++i) {
        const Point to{ring[i].x - a.x, ring[i].y - a.y};
        const double along = square > 0 ? std::clamp((to.x * way.x + to.y * way.y) / square, 0.0, 1.0) : 0;
        const Point aside{to.x - along * way.x, to.y - along * way.y};
        farthest = std::max(farthest, {aside.x * aside.x + aside.y * aside.y, i});
    }
    return farthest;
}

}  // namespace

std::vector<double> crossings(std::span<const Ring> rings, double y) {
    std::vector<double> found;
    forEachCrossed(rings, y, [&](Point a, Point b) { found.push_back(xAt(a, b, y)); });
    std::ranges::sort(found);
    return found;
}

bool isInside(std::span<const Ring> rings, Point point) {
    bool inside = false;
    forEachCrossed(rings, point.y, [&](Point a, Point b) { inside = inside != (xAt(a, b, point.y) <= point.x); });
    return inside;
}

/// Uses Douglas and Peucker's method, on the ring as a path that ends where it starts. On a zigzag or a spiral, that
/// method splits off one corner at a time, and takes quadratic time. So from a depth that other shapes seldom reach, a
/// stretch is split within its middle half, which bounds the time by n log n. Every side still passes the same test.
Ring simplified(const Ring& ring, double tolerance) {
    std::vector<bool> kept(ring.size());
    kept[0] = true;
    std::size_t count = 1;
    const std::size_t usualDepth = std::size_t{2} * std::bit_width(ring.size());
    std::vector<Stretch> stretches{{0, ring.size(), 0}};
    for (std::size_t next = 0; next < stretches.size(); ++next) {
        const Stretch stretch = stretches[next];
        auto [square, corner] = farthestCorner(ring, stretch, 1);
        if (square > tolerance * tolerance || (square >= 0 && next < 3 && count < 4)) {
            if (stretch.depth > usualDepth) {
                corner = farthestCorner(ring, stretch, 1 + (stretch.last - stretch.first) / 4).second;
            }
            kept[corner] = true;
            ++count;
            stretches.insert(stretches.end(),
                             {{stretch.first, corner, stretch.depth + 1}, {corner, stretch.last, stretch.depth + 1}});
        }
    }
    Ring result;
    for (std::size_t i = 0; i < ring.size(); ++i) {
        result.insert(result.end(), kept[i] ? 1 : 0, ring[i]);
    }
    return result;
}

std::vector<Ring> trapezoids(std::span<const Ring> rings) {
    std::vector<double> levels;
    for (const Ring& ring : rings) {
        std::ranges::transform(ring, std::back_inserter(levels), &Point::y);
    }
    std::ranges::sort(levels);
    levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
    std::vector<Ring> pieces;
    for (std::size_t level = 1; level < levels.size(); ++level) {
        const double top = levels[level - 1];
        const double bottom = levels[level];
        std::vector<std::pair<double, double>> sides;
        forEachCrossed(rings, top, [&](Point a, Point b) { sides.emplace_back(xAt(a, b, top), xAt(a, b, bottom)); });
        std::ranges::sort(sides, {}, [](const auto& side) { return side.first + side.second; });
        for (std::size_t i = 0; i + 1 < sides.size(); i += 2) {
            pieces.push_back({{sides[i].first, top},
                              {sides[i + 1].first, top},
                              {sides[i + 1].second, bottom},
                              {sides[i].second, bottom}});
        }
    }
    return pieces;
}

}  // namespace tessera
