#pragma once

#include "engine/formats/maps/raster.h"

// Measures grids on the earth, and reprojects rasters from one grid to another. All grids here must have a transform. A
// grid without a projection is taken to be in the other grid's, or else in metres. Failures throw FileError.
namespace tessera::formats {

/// Two lengths on a map count as equal if they differ by less than this fraction. The projections of national surveys
/// keep within it.
inline constexpr double scaleTolerance = 0.02;

/// The grid with its scale and distortion.
RasterGrid measured(RasterGrid grid);

/// A measured grid for cells on the ground that `grid` covers. That is the same grid unless it is in degrees or its
/// projection shears it; then it is one of square pixels in metres, with north at the top.
RasterGrid groundGrid(const RasterGrid& grid);

/// The name of the grid's projection, such as "WGS 84 / UTM zone 31N".
std::string projectionName(const RasterGrid& grid);

/// Converts a point from the coordinates of `source` to the pixels of `target`. The result is not finite if the
/// target's projection has no such place.
Point pixelOf(Point point, const RasterGrid& source, const RasterGrid& target);

/// Converts points from the pixels of one grid to the pixels of another. A point that has no place there is not finite.
void reprojectPixels(std::vector<Point>& points, const RasterGrid& from, const RasterGrid& to);
/// Converts coordinates from one projection to another. If either projection is empty, they stay as they are.
void reprojectCoordinates(std::vector<Point>& points, const std::string& from, const std::string& to);

/// The WKT of longitudes and latitudes on WGS 84.
std::string degreesProjection();
/// Converts a projection to WKT. It may be given as `EPSG:32611`, as PROJ's `+proj=...`, or as WKT.
std::string projectionFrom(const std::string& text);
/// The metres in one unit of the projection. It is 1 for degrees, and without a projection.
double metresInUnit(const RasterGrid& grid);

/// The direction of true north in the middle of the grid, in degrees clockwise from the projection's north. It is 0 if
/// unknown.
double trueNorthOf(const RasterGrid& grid);
/// Like trueNorthOf(), at a given pixel.
double trueNorthAt(const RasterGrid& grid, Point pixel);

/// True if the pixels of the two grids coincide, to within a tenth of a pixel.
bool sameGrid(const RasterGrid& a, const RasterGrid& b);

/// The approximate fraction of `target` that lies within `source`.
double coverage(const RasterGrid& source, const RasterGrid& target);

/// The raster's values on the pixels of `target`, from the nearest pixel or by linear interpolation; `?` beyond it.
std::vector<double> warp(const Raster& raster, const RasterGrid& target, bool linear);

}  // namespace tessera::formats
