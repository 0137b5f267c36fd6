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
    /// Counted from 1.
    int band = 1;
    /// Of a NetCDF file that has several.
    std::string variable{};
    /// The size that is expected, which settles whether a CSV grid's margins are cells.
    std::optional<RowColumn> size{};
    /// Without: no mask file, no no-data value that is not written out, and no margins or infinities in a CSV grid.
    bool conventions = true;
    /// Without: a NetCDF file is read as GDAL's classic driver has it, and a CSV grid has no marks between thousands.
    bool asStated = true;
    /// The depth or height of a NetCDF variable, counted from 1. With it, `band` counts only the times.
    std::optional<int> level{};
    /// Only these pixels are needed. The result has just them, but the grid of the whole file.
    std::optional<PixelWindow> window{};
};

}  // namespace tessera::formats
