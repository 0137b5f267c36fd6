#pragma once

#include <optional>
#include <string>

#include "engine/base/geometry/lattice.h"

namespace tessera::formats {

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
};

}  // namespace tessera::formats
