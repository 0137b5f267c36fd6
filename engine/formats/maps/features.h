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
    /// The points. A polygon has its outline and then its holes; a point or a line has one list.
    std::vector<Ring> rings;
    /// The value of the field that is asked for, or else 1.
    double value = 1;
};

/// Reads GeoJSON, a GeoPackage, a shapefile, KML, KMZ, or a CSV table of points. `source` chooses a layer, some of its
/// shapes and a field. The coordinates are transformed to `projection`. Throws FileError, whose message does not repeat
/// the file's name. `unsaved` is a text that takes the place of a file of GeoJSON or KML.
std::vector<Feature> readFeatures(const std::filesystem::path& path, const language::DataSource& source,
                                  const std::string& projection, language::Diagnostics& diagnostics,
                                  const std::string* unsaved = nullptr);

/// The text of a GeoJSON file, which may be empty, with one more shape on a line of its own. The shape is in
/// `projection`, and gets the fields `input` and `value`. Throws FileError if the text is no collection of shapes.
std::string withFeature(const std::string& text, Feature feature, const std::string& input,
                        const std::string& projection);

}  // namespace tessera::formats
