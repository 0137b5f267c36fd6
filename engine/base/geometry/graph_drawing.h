#pragma once

#include "engine/base/geometry/cell_graph.h"
#include "engine/base/geometry/polygons.h"

namespace tessera {

/// How the cells of a graph are drawn: as their polygons, as squares, or as discs at their places or at those of a
/// layout. As on a lattice, y runs down from 0, and there is about one unit of area for each cell.
class GraphDrawing {
public:
    explicit GraphDrawing(const CellGraph& graph);

    [[nodiscard]] Point extent() const { return extent_; }
    /// A point within the cell.
    [[nodiscard]] Point centre(std::size_t cell) const { return centres_[cell]; }
    [[nodiscard]] Bounds bounds(std::size_t cell) const;
    /// The cell's outline, without detail that is finer than `tolerance`. The result is never empty.
    [[nodiscard]] std::vector<Ring> rings(std::size_t cell, double tolerance = 0) const;
    [[nodiscard]] std::optional<std::uint32_t> cellAt(Point point) const;

    /// Whether the cells are drawn as discs, in which case only lines can show which are neighbours.
    [[nodiscard]] bool hasDiscs() const { return graph_.places.polygons.empty() && !graph_.places.squares; }
    [[nodiscard]] double radius() const { return radius_; }
    /// Converts a point of the drawing to the coordinates of the file.
    [[nodiscard]] Point toMap(Point point) const {
        return {origin_.x + point.x / scale_.x, origin_.y + point.y / scale_.y};
    }

private:
    [[nodiscard]] Point fromMap(Point point) const {
        return {(point.x - origin_.x) * scale_.x, (point.y - origin_.y) * scale_.y};
    }
    void fit();
    void chooseRadius();
    void placeInPolygons();
    void fillBuckets();
    [[nodiscard]] RowColumn bucketOf(Point point) const;

    const CellGraph& graph_;
    Point origin_;
    Point scale_{1, -1};
    Point extent_;
    double radius_ = 0.5;
    std::vector<Point> centres_;
    /// The bounds of each cell's polygons; empty if the cells have no polygons.
    std::vector<Bounds> bounds_;
    /// The cells that may cover each square of a grid over the drawing.
    CellRows buckets_;
    RowColumn bucketCount_;
};

}  // namespace tessera
