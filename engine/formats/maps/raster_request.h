#pragma once

#include <optional>
#include <string>

#include "engine/base/geometry/lattice.h"

namespace tessera::formats {

/// A rectangle of a raster's pixels.
struct PixelWindow {
    RowColumn first;
    RowColumn size;
};

/// What to take from a raster's file, and how.
struct RasterRequest {
    /// The number of the band, counted from 1.
    int band = 1;
    /// The variable to read from a NetCDF file that has several.
    std::string variable{};
    /// The size that is expected, which settles whether a CSV grid's margins are cells.
    std::optional<RowColumn> size{};
    /// If false, there is no mask file, no implied no-data value, and a CSV grid has no margins or infinities.
    bool conventions = true;
    /// If false, a NetCDF file is read as GDAL's classic driver reads it, and a CSV grid has no thousands separators.
    bool asStated = true;
    /// The depth or height of a NetCDF variable, counted from 1. With it, `band` counts only the times.
    std::optional<int> level{};
    /// The pixels that are needed, if not all are. The result has only their values, but the grid of the whole file.
    std::optional<PixelWindow> window{};
};

}  // namespace tessera::formats
