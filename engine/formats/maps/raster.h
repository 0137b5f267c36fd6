#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/base/geometry/lattice.h"

namespace tessera::formats {

/// A raster's size and its place on the Earth.
struct RasterGrid {
    int rows = 0;
    int columns = 0;
    /// GDAL's geotransform: the corner's x, a pixel's width, rotation, the corner's y, rotation, a pixel's height.
    std::optional<std::array<double, 6>> transform{};
    /// The projection as WKT, or empty if it is unknown.
    std::string projection{};
    /// The number that the file uses for a missing value.
    std::optional<double> noData{};
    /// The metres on the ground for one of the projection's units, along a row and along a column, in the middle of the
    /// grid.
    Point scale{1, 1};
    /// The fraction by which the scale elsewhere on the map differs from `scale`.
    double distortion = 0;

    /// The size of a pixel in the projection's units, or 1 without a transform.
    [[nodiscard]] double pixelWidth() const;
    [[nodiscard]] double pixelHeight() const;
    /// True if the rows do not run along the projection's x axis.
    [[nodiscard]] bool isRotated() const { return transform && ((*transform)[2] != 0 || (*transform)[4] != 0); }
    /// The projection's x and y at a position that is counted in pixels from the upper left corner.
    [[nodiscard]] Point mapPosition(Point pixel) const;
};

/// A map as a grid of numbers, such as heights or land use, from which cells take their values or zones.
struct Raster {
    RasterGrid grid;
    /// The values, row by row from the top. No-data is `?`.
    std::vector<double> values;
    /// Whether the file gives its values colours or names, which makes them classes.
    bool thematic = false;
    /// What the file calls its values' unit, if anything.
    std::string unit{};
};

/// True for a thematic raster, and for a raster that has only a few distinct whole numbers.
bool holdsClasses(const Raster& raster);

/// Mirrors a raster that is stored from the south or from the east, so that it starts in the upper left as a map does.
/// Returns false if there was nothing to do.
bool turnUpright(Raster& raster);

/// The rows and columns of a lattice that covers the grid with about one cell for each pixel.
RowColumn latticeSizeFor(const RasterGrid& grid, const Lattice& lattice);

/// The raster's value at the centre of each cell of a lattice that is stretched over it. `linear` interpolates between
/// pixels, except next to no-data; otherwise the nearest pixel counts.
std::vector<double> sampleOnLattice(const Raster& raster, const Lattice& lattice, RowColumn size, bool linear);

/// The reverse of sampleOnLattice(): for each pixel of the grid, the value of the cell at its centre or, beside the
/// lattice's jagged edge, of the nearest cell in that row.
std::vector<double> sampleOnGrid(std::span<const double> cells, const Lattice& lattice, RowColumn size,
                                 const RasterGrid& grid);

}  // namespace tessera::formats
