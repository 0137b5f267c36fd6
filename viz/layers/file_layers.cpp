#include "viz/layers/file_layers.h"

#include <fmt/format.h>

#include "engine/base/geometry/cell_graph.h"
#include "engine/base/system/output_file.h"
#include "engine/formats/maps/features.h"
#include "engine/formats/maps/projection.h"
#include "engine/formats/maps/raster_reader.h"

namespace tessera::viz {

recording::Frame rasterOnCells(const std::filesystem::path& path, const recording::SpaceInfo& space,
                               language::Diagnostics& problems) {
    std::optional<formats::Raster> raster =
        formats::readRaster(language::SourceLoader(path), path.filename(), 1, problems);
    if (!raster) {
        throw FileError("it has a mistake");
    }
    recording::Frame frame{{}, space.lattice, space.shape.rows(), space.shape.columns()};
    if (space.grid && space.grid->transform && raster->grid.transform) {
        const formats::Raster onGrid{*space.grid, formats::warp(*raster, *space.grid, false)};
        frame.values = formats::sampleOnLattice(onGrid, space.lattice, {frame.rows, frame.columns}, false);
    } else if (raster->grid.rows == frame.rows && raster->grid.columns == frame.columns) {
        frame.values = std::move(raster->values);
    } else {
        throw FileError(fmt::format(
            "it has {} rows and {} columns, the cells have {} and {}, and one of the two has no place on a map",
            raster->grid.rows, raster->grid.columns, frame.rows, frame.columns));
    }
    frame.findRange();
    if (std::isnan(frame.least)) {
        throw FileError("it has no values where the cells lie");
    }
    return frame;
}

QList<QPolygonF> shapesOnCells(const std::filesystem::path& path, const recording::SpaceInfo& space,
                               const std::optional<MapMarks>& map, language::Diagnostics& problems) {
    const CellGraph* graph = space.lattice.graph();
    if (graph != nullptr && !map) {
        throw FileError("these cells have no place on a map");
    }
    const std::string projection = graph != nullptr ? graph->places.projection
                                   : space.grid     ? space.grid->projection
                                                    : "";
    const QTransform fromMap =
        map ? map->toMap().inverted() : QTransform::fromScale(space.lattice.spacing(), -space.lattice.spacing());
    const Point extent = space.lattice.extent(space.shape.rows(), space.shape.columns());
    QList<QPolygonF> shapes;
    for (const formats::Feature& feature : formats::readFeatures(path, {path.string()}, projection, problems)) {
        for (Ring ring : feature.rings) {
            ring.insert(ring.end(), feature.kind == formats::Feature::Kind::Polygon ? 1 : 0, ring.front());
            QPolygonF points;
            std::ranges::for_each(ring, [&](Point point) { points << fromMap.map(QPointF(point.x, point.y)); });
            if (const QRectF box = points.boundingRect().adjusted(-1, -1, 1, 1);
                std::isfinite(box.width() + box.height()) && box.intersects({0, 0, extent.x, extent.y})) {
                shapes << points;
            }
        }
    }
    if (shapes.isEmpty()) {
        throw FileError("it has no shapes where the cells lie");
    }
    return shapes;
}

}  // namespace tessera::viz
