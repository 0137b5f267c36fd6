#pragma once

#include <filesystem>
#include <functional>
#include <span>

#include "engine/base/geometry/polygons.h"
#include "engine/base/time.h"
#include "engine/formats/maps/raster.h"

// Writes the outlines of cells as polygons, and isochrones as lines. Failures throw FileError.
namespace tessera::formats {

/// The name ends in `.geojson` or `.gpkg`.
bool isOutlineName(const std::filesystem::path& path);

/// For each time, one feature with the outline and the area of the pixels from `least` up. `band(i)` gives those of the
/// ith.
void writeOutlines(const std::filesystem::path& path, RasterGrid grid, double least, std::span<const Time> times,
                   const std::function<std::vector<double>(std::size_t)>& band);

/// For each time, one feature with its lines, whose points are in pixels of the grid. `date` is that of time 0.
void writeIsochrones(const std::filesystem::path& path, RasterGrid grid, std::optional<Time> date,
                     std::span<const Time> times, std::span<const std::vector<Ring>> lines);

}  // namespace tessera::formats
