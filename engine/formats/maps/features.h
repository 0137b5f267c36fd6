#pragma once

#include <filesystem>

#include "engine/base/geometry/polygons.h"
#include "engine/language/data_source.h"

// Reads points, lines and polygons from their files.
namespace tessera::formats {

/// A point, a line or a polygon, in the coordinates of a map.
struct Feature {
    enum class Kind : std::uint8_t { Point, Line, Polygon };

    Kind kind = Kind::Point;
    /// A polygon has its holes after its outline. The others have one list of points.
    std::vector<Ring> rings;
    /// That of the field that is asked for, or else 1.
    double value = 1;
};

/// Reads GeoJSON, a GeoPackage, a shapefile, KML, KMZ, or a CSV table of points. `source` chooses a layer, some of its
/// shapes and a field. The coordinates are carried into `projection`. Throws FileError, which does not repeat the name.
std::vector<Feature> readFeatures(const std::filesystem::path& path, const language::DataSource& source,
                                  const std::string& projection, language::Diagnostics& diagnostics);

}  // namespace tessera::formats
