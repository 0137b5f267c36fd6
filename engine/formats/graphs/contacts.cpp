#include "engine/formats/graphs/contacts.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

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

/// Finds the sides of different cells that come near each other, in a tree of boxes around ever fewer of them.
class SideTree {
public:
    explicit SideTree(std::vector<Side> sides) : sides_(std::move(sides)), boxes_(sides_.size()) {
        build({1, 0, sides_.size()});
    }

    /// Calls `visit(a, b)` once for each pair whose boxes are at most `gap` apart on every axis.
    template <typename Visit>
    void forEachPair(double gap, Visit visit) const {
        const Node root{1, 0, sides_.size()};
        for (std::vector<std::pair<Node, Node>> waiting{{root, root}}; !waiting.empty();) {
            const auto [a, b] = waiting.back();
            waiting.pop_back();
            if (!boxOf(a).isNear(boxOf(b), gap)) {
                continue;
            }
            if (a.isLeaf() && b.isLeaf()) {
                visitLeaves(a, b, gap, visit);
            } else if (a.index == b.index) {
                waiting.insert(waiting.end(), {{a.left(), a.left()}, {a.left(), a.right()}, {a.right(), a.right()}});
            } else if (a.end - a.first > b.end - b.first) {
                waiting.insert(waiting.end(), {{a.left(), b}, {a.right(), b}});
            } else {
                waiting.insert(waiting.end(), {{a, b.left()}, {a, b.right()}});
            }
        }
    }

private:
    struct Extent {
        Position least{1e300, 1e300, 1e300};
        Position greatest{-1e300, -1e300, -1e300};

        Extent& add(const Side& side) {
            for (std::size_t axis = 0; axis < 3; ++axis) {
                least[axis] = std::min({least[axis], (*side.from)[axis], (*side.to)[axis]});
                greatest[axis] = std::max({greatest[axis], (*side.from)[axis], (*side.to)[axis]});
            }
            return *this;
        }
        [[nodiscard]] bool isNear(const Extent& other, double gap) const {
            return std::ranges::max(least - other.greatest) <= gap && std::ranges::max(other.least - greatest) <= gap;
        }
    };

    /// Some adjacent sides. The root's index is 1, and its children's are 2 and 3.
    struct Node {
        std::size_t index;
        std::size_t first;
        std::size_t end;

        [[nodiscard]] bool isLeaf() const { return end - first <= 8; }
        [[nodiscard]] Node left() const { return {2 * index, first, (first + end) / 2}; }
        [[nodiscard]] Node right() const { return {2 * index + 1, (first + end) / 2, end}; }
    };

    [[nodiscard]] const Extent& boxOf(const Node& node) const { return boxes_[node.index - 1]; }

    void build(const Node& node) {
        const auto at = [this](std::size_t index) { return sides_.begin() + static_cast<std::ptrdiff_t>(index); };
        Extent& box = boxes_[node.index - 1];
        std::for_each(at(node.first), at(node.end), [&](const Side& side) { box.add(side); });
        if (!node.isLeaf()) {
            const Position size = box.greatest - box.least;
            const auto axis = std::ranges::max_element(size) - size.begin();
            std::ranges::nth_element(at(node.first), at(node.left().end), at(node.end), {},
                                     [=](const Side& side) { return (*side.from)[axis] + (*side.to)[axis]; });
            build(node.left());
            build(node.right());
        }
    }

    template <typename Visit>
    void visitLeaves(const Node& a, const Node& b, double gap, Visit& visit) const {
        for (std::size_t i = a.first; i < a.end; ++i) {
            const Extent own = Extent().add(sides_[i]);
            for (std::size_t j = a.index == b.index ? i + 1 : b.first; j < b.end; ++j) {
                if (sides_[i].cell != sides_[j].cell && own.isNear(Extent().add(sides_[j]), gap)) {
                    visit(sides_[i], sides_[j]);
                }
            }
        }
    }

    std::vector<Side> sides_;
    std::vector<Extent> boxes_;
};

/// The length that two sides share: 0 if they touch or cross, and nothing if they are apart. `up` is at right angles to
/// the ground, so that the earth's bulge between the ends of a long side makes no gap.
std::optional<double> sharedLength(Side a, Side b, const Position& up, double gap) {
    if (dot(*a.to - *a.from, *a.to - *a.from) < dot(*b.to - *b.from, *b.to - *b.from)) {
        std::swap(a, b);
    }
    const Position way = *a.to - *a.from;
    const Position aside{up[1] * way[2] - up[2] * way[1], up[2] * way[0] - up[0] * way[2],
                         up[0] * way[1] - up[1] * way[0]};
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

void addContacts(const CellGraph& graph, std::span<const Position> corners, double gap, bool withCorners,
                 EdgeList& edges) {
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
    std::map<std::pair<std::uint32_t, std::uint32_t>, double> lengths;
    SideTree(std::move(sides)).forEachPair(least + std::min(bend(longest), 10.0), [&](const Side& a, const Side& b) {
        const double square = std::max(dot(*a.to - *a.from, *a.to - *a.from), dot(*b.to - *b.from, *b.to - *b.from));
        if (const auto length = sharedLength(a, b, onEarth ? *a.from : Position{0, 0, 1}, least + bend(square))) {
            lengths[std::minmax(a.cell, b.cell)] += *length;
        }
    });
    for (const auto& [cells, length] : lengths) {
        if (const std::array weight{length > least ? length : 0}; weight[0] > 0 || withCorners) {
            edges.add(cells.first, cells.second, weight);
            edges.add(cells.second, cells.first, weight);
        }
    }
}

void addWithin(const CellGraph& graph, double distance, EdgeList& edges) {
    std::vector<Side> centres;
    for (const Position& position : graph.places.positions) {
        centres.push_back({&position, &position, static_cast<std::uint32_t>(centres.size())});
    }
    SideTree(std::move(centres)).forEachPair(distance, [&](const Side& a, const Side& b) {
        if (graph.places.displacement(a.cell, b.cell)[2] <= distance) {
            edges.add(a.cell, b.cell, std::array{1.0});
            edges.add(b.cell, a.cell, std::array{1.0});
        }
    });
}

}  // namespace tessera::formats
