#pragma once

#include "engine/formats/maps/raster.h"

// Measures grids on the earth, and carries rasters from one grid to another. Grids have a transform here. One without a
// projection is taken to be in that of the other, or else in metres. Failures throw FileError.
namespace tessera::formats {

/// Within this share, two lengths on a map count as the same. The projections of national surveys keep within it.
inline constexpr double scaleTolerance = 0.02;

/// The grid with its scale and distortion.
RasterGrid measured(RasterGrid grid);

/// A measured grid for cells on the ground that `grid` covers. That is the same grid unless it is in degrees or its
/// projection shears it; then it is one of square pixels in metres, with north at the top.
RasterGrid groundGrid(const RasterGrid& grid);

/// Such as "WGS 84 / UTM zone 31N".
std::string projectionName(const RasterGrid& grid);

/// A point in the coordinates of `source`, in the pixels of `target`. Not finite where it has no such place.
Point pixelOf(Point point, const RasterGrid& source, const RasterGrid& target);

/// Takes points in the pixels of one grid to those of another. They are not finite where it has no such place.
void carryPixels(std::vector<Point>& points, const RasterGrid& from, const RasterGrid& to);
/// The same for coordinates in two projections. Without either, they stay as they are.
void carryCoordinates(std::vector<Point>& points, const std::string& from, const std::string& to);

/// The WKT of longitudes and latitudes on WGS 84.
std::string degreesProjection();
/// The WKT of `EPSG:32611`, of PROJ's `+proj=...`, or of WKT.
std::string projectionFrom(const std::string& text);
/// The metres in one unit of the projection. It is 1 for degrees, and without a projection.
double metresInUnit(const RasterGrid& grid);

/// Where true north lies in the middle of the grid, in degrees clockwise from the projection's. 0 if that is unknown.
double trueNorthOf(const RasterGrid& grid);
/// The same at some pixel.
double trueNorthAt(const RasterGrid& grid, Point pixel);

/// True if the pixels of the two are the same, to a tenth of one.
bool sameGrid(const RasterGrid& a, const RasterGrid& b);

/// About what share of `target` lies within `source`.
double coverage(const RasterGrid& source, const RasterGrid& target);

/// The raster's values on the pixels of `target`, from the nearest pixel or by linear interpolation; `?` beyond it.
std::vector<double> warp(const Raster& raster, const RasterGrid& target, bool linear);

}  // namespace tessera::formats
