#include "engine/model/geometry/ground.h"

#include <cmath>

#include <fmt/format.h>

#include "engine/formats/maps/projection.h"

namespace tessera::model {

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

std::string Ground::doubtAboutMetres() const {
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

std::string Ground::doubtAboutSpacing() const {
    if (std::string doubt = doubtAboutMetres(); !doubt.empty() || !space_.grid) {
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
