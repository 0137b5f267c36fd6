#include "engine/formats/graphs/contacts.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/formats/graphs/geos.h"

namespace tessera::formats {
namespace {

using Position = CellPlaces::Position;

Position operator-(const Position& a, const Position& b) {
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

double dot(const Position& a, const Position& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/// A straight piece of a cell's outline, or its centre as one without length.
struct Side {
    const Position* from;
    const Position* to;
    std::uint32_t cell;
};

Position cross(const Position& a, const Position& b) {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// The plane that touches the ground at a cell's centre. No two places lie further apart on it than on the earth.
class TangentPlane {
public:
    TangentPlane(const CellPlaces& places, std::size_t cell) : origin_(places.positions[cell]) {
        const auto unit = [](const Position& way) {
            const double length = std::sqrt(dot(way, way));
            return Position{way[0] / length, way[1] / length, way[2] / length};
        };
        if (places.onEarth && std::hypot(origin_[0], origin_[1]) > 1) {
            east_ = unit(cross({0, 0, 1}, origin_));
            north_ = unit(cross(origin_, east_));
        }
    }

    Point operator()(const Position& place) const {
        return {dot(place - origin_, east_), dot(place - origin_, north_)};
    }

private:
    Position origin_;
    Position east_{1, 0, 0};
    Position north_{0, 1, 0};
};

/// Calls `visit(a, b)` once for each pair of sides of different cells that may be at most `gap` apart.
template <typename Visit>
void forEachNearPair(const std::vector<Side>& sides, const CellPlaces& places, double gap, Visit visit) {
    const TangentPlane plane(places, 0);
    const auto boundsOf = [&](std::size_t side, double margin) {
        Bounds bounds;
        bounds.add(plane(*sides[side].from));
        bounds.add(plane(*sides[side].to));
        return Bounds{{bounds.least.x - margin, bounds.least.y - margin},
                      {bounds.greatest.x + margin, bounds.greatest.y + margin}};
    };
    // Pairs are checked in space too, since the far side of the earth falls on the same part of the plane.
    const auto areNear = [gap](const Side& a, const Side& b) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const auto [leastOfA, greatestOfA] = std::minmax((*a.from)[axis], (*a.to)[axis]);
            const auto [leastOfB, greatestOfB] = std::minmax((*b.from)[axis], (*b.to)[axis]);
            if (leastOfA - greatestOfB > gap || leastOfB - greatestOfA > gap) {
                return false;
            }
        }
        return true;
    };
    const BoundsIndex index(sides.size(), [&](std::size_t side) { return boundsOf(side, 0); });
    std::vector<std::size_t> near;
    for (std::size_t side = 0; side < sides.size(); ++side) {
        index.find(boundsOf(side, 2 * gap), near);
        std::ranges::sort(near);
        for (const std::size_t other : near) {
            if (sides[other].cell > sides[side].cell && areNear(sides[side], sides[other])) {
                visit(sides[side], sides[other]);
            }
        }
    }
}

/// What the polygons of two cells have in common, in the units of their positions.
Intersection intersectionOfCells(const CellPlaces& places, std::span<const Position> corners,
                                 std::pair<std::uint32_t, std::uint32_t> cells) {
    const TangentPlane plane(places, cells.first);
    const auto polygonsOf = [&, &polygons = places.polygons](std::uint32_t cell) {
        std::vector<PolygonRings> all;
        for (std::size_t ring = polygons.cellStarts[cell]; ring < polygons.cellStarts[cell + 1]; ++ring) {
            all.resize(all.size() + (polygons.isHole[ring] == 0 || all.empty() ? 1 : 0));
            std::ranges::transform(corners.subspan(polygons.ringStarts[ring], polygons.ring(ring).size()),
                                   std::back_inserter(all.back().emplace_back()), plane);
        }
        return all;
    };
    return intersectionOf(polygonsOf(cells.first), polygonsOf(cells.second));
}

/// The length that two sides share: 0 if they touch or cross, and nothing if they are apart. `up` is at right angles to
/// the ground, so that the earth's bulge between the ends of a long side makes no gap.
std::optional<double> sharedLength(Side a, Side b, const Position& up, double gap) {
    if (dot(*a.to - *a.from, *a.to - *a.from) < dot(*b.to - *b.from, *b.to - *b.from)) {
        std::swap(a, b);
    }
    const Position way = *a.to - *a.from;
    const Position aside = cross(up, way);
    const double length = std::sqrt(dot(way, way));
    if (dot(aside, aside) == 0) {
        return std::nullopt;
    }
    // From here on, `a` runs along x from 0 to its length.
    const auto placed = [&](const Position& point) {
        return Point{dot(point - *a.from, way) / length, dot(point - *a.from, aside) / std::sqrt(dot(aside, aside))};
    };
    const auto [left, right] = std::ranges::minmax({placed(*b.from), placed(*b.to)}, {}, &Point::x);
    if (right.x < -gap || left.x > length + gap) {
        return std::nullopt;
    }
    const auto clipped = [&, left = left, right = right](Point end) {
        const double x = std::clamp(std::clamp(end.x, 0.0, length), left.x, right.x);
        return x == end.x ? end : Point{x, left.y + (right.y - left.y) * (x - left.x) / (right.x - left.x)};
    };
    const Point first = clipped(left);
    const Point last = clipped(right);
    const auto [lowest, highest] = std::minmax(first.y, last.y);
    if (lowest > gap || highest < -gap) {
        return std::nullopt;
    }
    const bool alongside = lowest >= -gap && highest <= gap && highest - lowest <= (last.x - first.x) / 2;
    return alongside ? last.x - first.x : 0;
}

}  // namespace

std::vector<std::pair<std::uint32_t, std::uint32_t>> addContacts(const CellGraph& graph,
                                                                 std::span<const Position> corners, double gap,
                                                                 bool withCorners, EdgeList& edges) {
    const CellPolygons& polygons = graph.places.polygons;
    std::vector<Side> sides;
    double longest = 0;
    for (std::uint32_t cell = 0; cell < graph.size(); ++cell) {
        for (std::size_t ring = polygons.cellStarts[cell]; ring < polygons.cellStarts[cell + 1]; ++ring) {
            for (std::size_t i = polygons.ringStarts[ring], before = polygons.ringStarts[ring + 1] - 1;
                 i < polygons.ringStarts[ring + 1]; before = i++) {
                sides.push_back({&corners[before], &corners[i], cell});
                longest = std::max(longest, dot(corners[i] - corners[before], corners[i] - corners[before]));
            }
        }
    }
    // A side that is straight on the map bends on the earth, by about its length squared over the earth's width.
    const bool onEarth = graph.places.onEarth;
    const auto bend = [=](double square) { return onEarth ? square / 2e7 : 0; };
    const double least = std::max(gap, onEarth ? 0.01 : 1e-9 * std::sqrt(longest));
    /// The length that the sides of two cells share, and whether some of them meet away from their corners.
    struct Contact {
        double length = 0;
        bool mayOverlap = false;
    };
    std::map<std::pair<std::uint32_t, std::uint32_t>, Contact> contacts;
    forEachNearPair(sides, graph.places, least + std::min(bend(longest), 10.0), [&](const Side& a, const Side& b) {
        const double square = std::max(dot(*a.to - *a.from, *a.to - *a.from), dot(*b.to - *b.from, *b.to - *b.from));
        if (const auto length = sharedLength(a, b, onEarth ? *a.from : Position{0, 0, 1}, least + bend(square))) {
            Contact& contact = contacts[{a.cell, b.cell}];
            contact.length += *length;
            contact.mayOverlap =
                contact.mayOverlap || (*a.from != *b.from && *a.from != *b.to && *a.to != *b.from && *a.to != *b.to);
        }
    });
    std::vector<std::pair<std::uint32_t, std::uint32_t>> overlaps;
    for (auto& [cells, contact] : contacts) {
        const Intersection shared =
            contact.mayOverlap ? intersectionOfCells(graph.places, corners, cells) : Intersection();
        // A strip is as wide as twice its area over its perimeter.
        if (2 * shared.area > (least + bend(longest)) * shared.perimeter) {
            contact.length = std::max(contact.length, shared.perimeter / 2 + shared.lines);
            overlaps.push_back(cells);
        }
        if (const std::array weight{contact.length > least ? contact.length : 0}; weight[0] > 0 || withCorners) {
            edges.add(cells.first, cells.second, weight);
            edges.add(cells.second, cells.first, weight);
        }
    }
    return overlaps;
}

void addWithin(const CellGraph& graph, double distance, EdgeList& edges) {
    std::vector<Side> centres;
    for (const Position& position : graph.places.positions) {
        centres.push_back({&position, &position, static_cast<std::uint32_t>(centres.size())});
    }
    forEachNearPair(centres, graph.places, distance, [&](const Side& a, const Side& b) {
        if (graph.places.displacement(a.cell, b.cell)[2] <= distance) {
            edges.add(a.cell, b.cell, std::array{1.0});
            edges.add(b.cell, a.cell, std::array{1.0});
        }
    });
}

}  // namespace tessera::formats
