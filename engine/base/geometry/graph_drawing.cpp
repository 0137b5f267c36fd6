#include "engine/base/geometry/graph_drawing.h"

#include <cmath>
#include <numbers>
#include <numeric>

#include "engine/base/geometry/graph_layout.h"

namespace tessera {

GraphDrawing::GraphDrawing(const CellGraph& graph)
    : graph_(graph), centres_(graph.places.centres.empty() ? layOut(graph) : graph.places.centres) {
    fit();
    for (Point& centre : centres_) {
        centre = fromMap(centre);
    }
    if (!graph.places.polygons.empty()) {
        placeInPolygons();
    } else if (hasDiscs()) {
        chooseRadius();
    }
    fillBuckets();
}

void GraphDrawing::fit() {
    const CellPlaces& places = graph_.places;
    Bounds all;
    std::ranges::for_each(places.polygons.empty() ? centres_ : places.polygons.corners,
                          [&](Point point) { all.add(point); });
    const double latitude = (all.least.y + all.greatest.y) / 2 * std::numbers::pi / 180;
    const double narrowing = places.inDegrees ? std::max(0.1, std::cos(latitude)) : 1;
    const auto cells = static_cast<double>(graph_.size());
    // The second estimate is for cells that lie in a line, and so cover no area.
    const double unit = std::max(std::sqrt(narrowing * all.width() * all.height() / cells),
                                 std::max(narrowing * all.width(), all.height()) / cells);
    const double zoom = places.squares || unit < 1e-100 ? 1 : 1 / unit;
    scale_ = {narrowing * zoom, -zoom};
    const double margin = places.polygons.empty() ? 0.5 : 0;
    origin_ = {all.least.x - margin / scale_.x, all.greatest.y - margin / scale_.y};
    constexpr double leastSide = 1e-3;
    extent_ = {std::max(all.width() * scale_.x + 2 * margin, leastSide),
               std::max(all.height() * zoom + 2 * margin, leastSide)};
}

/// Chooses a radius at which most discs keep clear of their neighbours' discs.
void GraphDrawing::chooseRadius() {
    constexpr std::size_t mostSampled = 2000;
    std::vector<double> gaps;
    for (std::size_t cell = 0; cell < graph_.size(); cell += 1 + graph_.size() / mostSampled) {
        double& gap = gaps.emplace_back(1);
        for (const std::uint32_t other : graph_.sources[cell]) {
            gap = std::min(gap, std::hypot(centres_[other].x - centres_[cell].x, centres_[other].y - centres_[cell].y));
        }
    }
    std::ranges::sort(gaps);
    radius_ = std::max(0.1, (graph_.places.centres.empty() ? 0.32 : 0.42) * gaps[gaps.size() / 2]);
}

void GraphDrawing::placeInPolygons() {
    for (std::size_t cell = 0; cell < graph_.size(); ++cell) {
        const std::vector<Ring> all = rings(cell);
        Bounds& bounds = bounds_.emplace_back();
        for (const Ring& ring : all) {
            std::ranges::for_each(ring, [&](Point corner) { bounds.add(corner); });
        }
        Point& centre = centres_[cell];
        if (isInside(all, centre)) {
            continue;
        }
        double widest = 0;
        for (const double y : {centre.y, std::midpoint(std::ranges::min(all[0], {}, &Point::y).y,
                                                       std::ranges::max(all[0], {}, &Point::y).y)}) {
            const std::vector<double> xs = crossings(all, y);
            for (std::size_t i = 0; i + 1 < xs.size(); i += 2) {
                centre = xs[i + 1] - xs[i] > widest ? Point{(xs[i] + xs[i + 1]) / 2, y} : centre;
                widest = std::max(widest, xs[i + 1] - xs[i]);
            }
        }
    }
}

Bounds GraphDrawing::bounds(std::size_t cell) const {
    const auto [x, y] = centres_[cell];
    return bounds_.empty() ? Bounds{{x - radius_, y - radius_}, {x + radius_, y + radius_}} : bounds_[cell];
}

std::vector<Ring> GraphDrawing::rings(std::size_t cell, double tolerance) const {
    const CellPolygons& polygons = graph_.places.polygons;
    std::vector<Ring> all;
    if (polygons.empty()) {
        const int corners = !hasDiscs() ? 4 : tolerance > radius_ / 20 ? 8 : 24;
        const auto [x, y] = centres_[cell];
        const double r = radius_;
        Ring& ring = all.emplace_back(
            hasDiscs() ? Ring() : Ring{{x - r, y - r}, {x + r, y - r}, {x + r, y + r}, {x - r, y + r}});
        while (std::ssize(ring) < corners) {
            const double angle = 2 * std::numbers::pi * static_cast<double>(ring.size()) / corners;
            ring.push_back({x + r * std::cos(angle), y + r * std::sin(angle)});
        }
        return all;
    }
    for (std::size_t index = polygons.cellStarts[cell]; index < polygons.cellStarts[cell + 1]; ++index) {
        Ring ring;
        Bounds bounds;
        for (const Point corner : polygons.ring(index)) {
            bounds.add(ring.emplace_back(fromMap(corner)));
        }
        if (all.empty() || std::max(bounds.width(), bounds.height()) >= tolerance) {
            all.push_back(tolerance > 0 ? simplified(ring, tolerance) : std::move(ring));
        }
    }
    return all;
}

RowColumn GraphDrawing::bucketOf(Point point) const {
    const auto along = [](double share, int count) {
        return static_cast<int>(std::fmin(std::fmax(share * count, 0), count - 1));
    };
    return {along(point.y / extent_.y, bucketCount_.row), along(point.x / extent_.x, bucketCount_.column)};
}

void GraphDrawing::fillBuckets() {
    // Polygons may all span the drawing, and then each is in every bucket.
    const double most = bounds_.empty() ? 1000 : 64;
    bucketCount_ = {static_cast<int>(std::clamp(extent_.y / 2, 1.0, most)),
                    static_cast<int>(std::clamp(extent_.x / 2, 1.0, most))};
    buckets_.starts.assign(static_cast<std::size_t>(bucketCount_.row) * bucketCount_.column + 2, 0);
    const auto forEachEntry = [this](auto visit) {
        for (std::uint32_t cell = 0; cell < graph_.size(); ++cell) {
            const RowColumn first = bucketOf(bounds(cell).least);
            const RowColumn last = bucketOf(bounds(cell).greatest);
            for (int row = first.row; row <= last.row; ++row) {
                for (int column = first.column; column <= last.column; ++column) {
                    visit(row * bucketCount_.column + column, cell);
                }
            }
        }
    };
    forEachEntry([this](int bucket, std::uint32_t) { ++buckets_.starts[bucket + 2]; });
    std::partial_sum(buckets_.starts.begin(), buckets_.starts.end(), buckets_.starts.begin());
    buckets_.cells.resize(buckets_.starts.back());
    forEachEntry([this](int bucket, std::uint32_t cell) { buckets_.cells[buckets_.starts[bucket + 1]++] = cell; });
}

/// Where cells overlap, the last one is on top.
std::optional<std::uint32_t> GraphDrawing::cellAt(Point point) const {
    const RowColumn bucket = bucketOf(point);
    const auto cells = buckets_[bucket.row * bucketCount_.column + bucket.column];
    const auto found = std::find_if(cells.rbegin(), cells.rend(), [&](std::uint32_t cell) {
        const auto [least, greatest] = bounds(cell);
        return point.x >= least.x && point.x <= greatest.x && point.y >= least.y && point.y <= greatest.y &&
               isInside(rings(cell), point);
    });
    return found != cells.rend() ? std::optional(*found) : std::nullopt;
}

}  // namespace tessera
