#pragma once

#include "engine/base/geometry/cell_graph.h"
#include "engine/formats/graphs/graph_request.h"
#include "engine/formats/graphs/json_file.h"

// Reads polygons and points as cells, through GDAL.

namespace tessera::formats {

/// The cells of a file of polygons or points.
struct Shapes {
    std::shared_ptr<CellGraph> graph = std::make_shared<CellGraph>();
    /// The corners of the graph's polygons, measured as its positions are.
    std::vector<CellPlaces::Position> corners;
};

/// What the shapes are read for. A polygon that crosses itself can be drawn, but has no borders that could be trusted.
enum class ShapeUse : std::uint8_t { Borders, Drawing };

/// Reads GeoJSON from `json` or, if that is null, a GeoPackage or a shapefile. Fields of numbers become fields of the
/// graph, and polygons add `area` and `perimeter`. If no name field is asked for, the field with the most of the
/// `wanted` names is used. Throws FileError.
Shapes readShapes(const GraphRequest::File& file, const JsonFile* json, const CellNames* wanted = nullptr,
                  ShapeUse use = ShapeUse::Borders);

}  // namespace tessera::formats
