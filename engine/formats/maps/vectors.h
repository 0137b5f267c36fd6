#pragma once

#include <filesystem>
#include <functional>
#include <span>

#include "engine/base/geometry/polygons.h"
#include "engine/base/time.h"
#include "engine/formats/maps/raster.h"

// Writes the outlines of cells as polygons, and isochrones as lines. Failures throw FileError.
namespace tessera::formats {

/// True if the name ends in `.geojson` or `.gpkg`.
bool isOutlineName(const std::filesystem::path& path);

/// Writes one feature for each time, with the outline and the area of the pixels whose value is at least `least`.
/// `band(i)` gives the pixels at the ith time.
void writeOutlines(const std::filesystem::path& path, RasterGrid grid, double least, std::span<const Time> times,
                   const std::function<std::vector<double>(std::size_t)>& band);

/// Writes one feature for each time, with its lines, whose points are in pixels of the grid. `date` is the date of time
/// 0.
void writeIsochrones(const std::filesystem::path& path, RasterGrid grid, std::optional<Time> date,
                     std::span<const Time> times, std::span<const std::vector<Ring>> lines);

}  // namespace tessera::formats
