#pragma once

#include <span>
#include <vector>

#include "engine/formats/maps/raster_request.h"

namespace tessera::formats {

/// Takes the values of many rasters of one grid at the same points, with no library that could change them.
class Resampler {
public:
    /// `points` are counted in pixels from the corner of a grid of that size.
    Resampler(std::vector<Point> points, RowColumn size);

    [[nodiscard]] std::size_t size() const { return points_.size(); }
    /// The pixels that it needs.
    [[nodiscard]] const PixelWindow& window() const { return window_; }
    /// The share of the points that lie on the grid.
    [[nodiscard]] double coverage() const { return coverage_; }
    /// From the pixels of the window. `linear` blends those of the four nearest that have values. Points beyond the
    /// grid get `?`.
    [[nodiscard]] std::vector<double> sample(std::span<const double> pixels, bool linear) const;

private:
    /// Counted from the corner of the window. They are NaN beyond the grid.
    std::vector<Point> points_;
    PixelWindow window_;
    double coverage_ = 0;
};

}  // namespace tessera::formats
