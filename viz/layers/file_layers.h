#pragma once

#include <QPolygonF>

#include "engine/language/diagnostic.h"
#include "viz/flat/map_marks.h"

// Reads the files that a view lays over its cells. Failures throw FileError, which does not repeat the name.
namespace tessera::viz {

/// The raster's first band at the centres of a plane's cells. Unless both the raster and the space are georeferenced,
/// the raster needs a pixel for each cell.
recording::Frame rasterOnCells(const std::filesystem::path& path, const recording::SpaceInfo& space,
                               language::Diagnostics& problems);

/// Points, lines and the outlines of polygons, in the lattice's units.
QList<QPolygonF> shapesOnCells(const std::filesystem::path& path, const recording::SpaceInfo& space,
                               const std::optional<MapMarks>& map, language::Diagnostics& problems);

}  // namespace tessera::viz
