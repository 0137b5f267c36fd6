#include "engine/model/geometry/ground.h"

#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "engine/formats/maps/projection.h"

namespace tessera::model {
namespace {

/// The columns and rows that a displacement on the map spans, under a geotransform.
Point pixelsOf(const std::array<double, 6>& t, Point way) {
    const double determinant = t[1] * t[5] - t[2] * t[4];
    return {(way.x * t[5] - way.y * t[2]) / determinant, (way.y * t[1] - way.x * t[4]) / determinant};
}

}  // namespace

Ground::Ground(const CellSpaceModel& space) : space_(space) {
    if (const auto& grid = space.grid) {
        const Point extent = space.lattice.extent(space.shape.rows(), space.shape.columns());
        unit_ = {grid->columns * grid->pixelWidth() / extent.x * grid->scale.x,
                 grid->rows * grid->pixelHeight() / extent.y * grid->scale.y};
    }
}

Point Ground::pitch() const {
    // Two steps lead to a cell of the same parity.
    const Point from = space_.lattice.centre({0, 0});
    const Point to = space_.lattice.centre({2, 2});
    return {unit_.x * (to.x - from.x) / 2, unit_.y * (to.y - from.y) / 2};
}

Ground::Displacement Ground::displacement(const Neighbour& neighbour, int parity) const {
    const Lattice lattice = space_.lattice;
    const std::vector<int>& steps = (parity == 0 ? neighbour.even : neighbour.odd).steps;
    const Point from = lattice.centre({parity, 0});
    const Point to = lattice.centre({parity + steps[0], steps[1]});
    // Centres lie on thirds of a row. Rounding to those makes opposite neighbours exactly opposite.
    const double row = lattice.isSquare() ? 1 : std::numbers::sqrt3 / 2;
    const Point step{to.x - from.x, std::round(3 * (to.y - from.y) / row) / 3 * row};
    double layers = 0;
    for (const double layer : std::span(steps).subspan(2)) {
        layers += layer * layer;
    }
    if (!isPlaced()) {
        const Point spacings{step.x / lattice.spacing(), (0 - step.y) / lattice.spacing()};
        return {spacings.x, spacings.y,
                std::sqrt(std::round(spacings.x * spacings.x + spacings.y * spacings.y) + layers)};
    }
    const std::array<double, 6>& t = *space_.grid->transform;
    const Point size{space_.grid->pixelWidth(), space_.grid->pixelHeight()};
    const Point metres{step.x * unit_.x, step.y * unit_.y};
    const double east = 0 + metres.x * (t[1] / size.x) + metres.y * (t[2] / size.y);
    const double north = 0 + metres.x * (t[4] / size.x) + metres.y * (t[5] / size.y);
    return {east, north, std::sqrt(east * east + north * north + layers * spacing() * spacing())};
}

Point Ground::position(RowColumn cell) const {
    return onMap(space_.lattice.centre(cell));
}

std::string Ground::projection() const {
    return space_.lattice.graph() != nullptr ? space_.lattice.graph()->places.projection
           : space_.grid                     ? space_.grid->projection
                                             : "";
}

Point Ground::onMap(Point inDrawing) const {
    const auto& grid = space_.grid;
    if (!isPlaced()) {
        return {inDrawing.x / space_.lattice.spacing(), -inDrawing.y / space_.lattice.spacing()};
    }
    const Point extent = space_.lattice.extent(space_.shape.rows(), space_.shape.columns());
    return grid->mapPosition({inDrawing.x * grid->columns / extent.x, inDrawing.y * grid->rows / extent.y});
}

Bounds Ground::bounds() const {
    Bounds bounds;
    if (const CellGraph* graph = space_.lattice.graph()) {
        std::ranges::for_each(graph->places.centres, [&](Point centre) { bounds.add(centre); });
        return graph->places.centres.empty() ? Bounds{{undefined, undefined}, {undefined, undefined}} : bounds;
    }
    // Cells of both parities lie on each edge.
    const int rows = space_.shape.rows();
    const int columns = space_.shape.columns();
    for (const int row : {0, std::min(1, rows - 1), std::max(0, rows - 2), rows - 1}) {
        for (const int column : {0, std::min(1, columns - 1), std::max(0, columns - 2), columns - 1}) {
            bounds.add(position({row, column}));
        }
    }
    return bounds;
}

/// The angle is rounded, so that other versions of PROJ give the same result.
double Ground::trueNorth() const {
    return isPlaced() && !space_.grid->projection.empty()
               ? std::round(100 * formats::trueNorthOf(*space_.grid)) / 100 + 0.0
               : 0;
}

Point Ground::scale() const {
    return isPlaced() ? unit_ : Point{1 / space_.lattice.spacing(), 1 / space_.lattice.spacing()};
}

RowColumn Ground::cellOfDrawing(Point point) const {
    constexpr double farthest = 1e9;
    return space_.lattice.cellAt({std::clamp(point.x, -farthest, farthest), std::clamp(point.y, -farthest, farthest)});
}

Point Ground::inDrawing(Point coordinates) const {
    if (!isPlaced()) {
        return {coordinates.x / scale().x, -coordinates.y / scale().y};
    }
    const std::array<double, 6>& t = *space_.grid->transform;
    const Point pixel = pixelsOf(t, {coordinates.x - t[0], coordinates.y - t[3]});
    const Point extent = space_.lattice.extent(space_.shape.rows(), space_.shape.columns());
    return {pixel.x * extent.x / space_.grid->columns, pixel.y * extent.y / space_.grid->rows};
}

RowColumn Ground::cellAt(Point coordinates) const {
    return cellOfDrawing(inDrawing(coordinates));
}

RowColumn Ground::cellAway(RowColumn from, double east, double north) const {
    Point way{east, -north};
    if (isPlaced()) {
        const Point pixels = pixelsOf(*space_.grid->transform, {east, north});
        way = {pixels.x * space_.grid->pixelWidth(), pixels.y * space_.grid->pixelHeight()};
    }
    const Point centre = space_.lattice.centre(from);
    return cellOfDrawing({centre.x + way.x / scale().x, centre.y + way.y / scale().y});
}

double Ground::cellArea() const {
    return space_.lattice.cellArea() * scale().x * scale().y;
}

double Ground::edgeLength(const Neighbour& neighbour, int parity) const {
    const std::vector<int>& steps = (parity == 0 ? neighbour.even : neighbour.odd).steps;
    int layers = 0;
    std::ranges::for_each(std::span(steps).subspan(2), [&](int step) { layers += std::abs(step); });
    if (steps[0] == 0 && steps[1] == 0) {
        return layers == 1 ? cellArea() / (space_.lattice.spacing() * scale().x) : 0;
    }
    std::vector<Point> shared;
    for (const Point corner : space_.lattice.outline({parity, 0})) {
        for (const Point other : space_.lattice.outline({parity + steps[0], steps[1]})) {
            constexpr double nearby = 1e-6;
            shared.insert(shared.end(), std::hypot(corner.x - other.x, corner.y - other.y) < nearby ? 1 : 0, corner);
        }
    }
    return layers == 0 && shared.size() == 2
               ? std::hypot((shared[0].x - shared[1].x) * scale().x, (shared[0].y - shared[1].y) * scale().y)
               : 0;
}

std::string Ground::metresWarning() const {
    const auto& grid = space_.grid;
    if (!grid) {
        return {};
    }
    if (!grid->transform) {
        return "no raster of the space says how large its pixels are, so each counts as 1";
    }
    constexpr double largestPixelInDegrees = 0.5;
    constexpr double greatestLongitude = 360;
    constexpr double greatestLatitude = 90;
    const Point middle = grid->mapPosition({grid->columns / 2.0, grid->rows / 2.0});
    if (grid->projection.empty() && grid->pixelWidth() <= largestPixelInDegrees &&
        std::abs(middle.x) <= greatestLongitude && std::abs(middle.y) <= greatestLatitude) {
        return fmt::format(
            "the rasters name no projection, so their pixels of {:g} count as metres; if those are "
            "degrees, give the rasters a .prj file",
            grid->pixelWidth());
    }
    return grid->distortion > formats::scaleTolerance
               ? fmt::format("it holds in the middle of the map, and is up to {:.0f}% off at its edges",
                             100 * grid->distortion)
               : "";
}

std::string Ground::spacingWarning() const {
    if (std::string doubt = metresWarning(); !doubt.empty() || !space_.grid) {
        return doubt;
    }
    if (std::abs(unit_.y / unit_.x - 1) > formats::scaleTolerance) {
        return fmt::format(
            "columns are {:.4g} m apart and rows {:.4g} m, and it holds only along a row; use cellWidth and cellHeight",
            pitch().x, pitch().y);
    }
    const std::array<double, 6>& t = *space_.grid->transform;
    const double shear = (t[1] * t[2] + t[4] * t[5]) / space_.grid->pixelWidth() / space_.grid->pixelHeight();
    return std::abs(shear) > formats::scaleTolerance ? "the rows and columns of the map are not at right angles" : "";
}

}  // namespace tessera::model
