#pragma once

#include <filesystem>
#include <functional>

#include "engine/base/caption.h"
#include "engine/base/time.h"
#include "engine/formats/maps/raster.h"

// Writes the values of cells as raster files that GIS tools can open.
namespace tessera::formats {

/// The files beside a map that a GIS takes as part of it: overviews, statistics, a mask, a projection, a world file.
/// Writing the map replaces or removes them, since those of an earlier map would be taken for the new one's.
std::vector<std::filesystem::path> companionsOfMap(const std::filesystem::path& path);

/// Throws SettingError unless the name ends in .tif, .asc, .nc or .csv, and that format holds this many bands.
void checkRasterName(const std::filesystem::path& path, std::size_t bands);

/// What a map's file says of its values.
struct MapDescription {
    /// The name of the port or the summary that the map shows, such as `flame`.
    std::string quantity{};
    Caption caption{};
    /// The date of time 0, as an instant of WrittenDate.
    std::optional<Time> date{};
};

/// Writes a band for each time, in the format that the file's extension says. `band(i)` gives the pixels of the ith
/// band. An earlier file is replaced only once the new one is complete. Throws FileError.
void writeRaster(const std::filesystem::path& path, const RasterGrid& grid, const std::string& name,
                 std::span<const Time> times, const std::function<std::vector<double>(std::size_t)>& band,
                 const MapDescription& description = {});

}  // namespace tessera::formats
