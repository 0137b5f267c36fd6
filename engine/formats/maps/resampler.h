#pragma once

#include <span>
#include <vector>

#include "engine/formats/maps/raster_request.h"

namespace tessera::formats {

/// Samples many rasters of one grid at the same points. It uses no library, whose version could change the results.
class Resampler {
public:
    /// `points` are counted in pixels from the corner of a grid of that size.
    Resampler(std::vector<Point> points, RowColumn size);

    [[nodiscard]] std::size_t size() const { return points_.size(); }
    /// The rectangle of pixels that sampling needs.
    [[nodiscard]] const PixelWindow& window() const { return window_; }
    /// The share of the points that lie on the grid.
    [[nodiscard]] double coverage() const { return coverage_; }
    /// Samples the window's `pixels` at the points. `linear` blends those of the four nearest pixels that have values.
    /// Points beyond the grid get `?`.
    [[nodiscard]] std::vector<double> sample(std::span<const double> pixels, bool linear) const;

private:
    /// The points, in pixels from the corner of the window. Points beyond the grid are NaN.
    std::vector<Point> points_;
    PixelWindow window_;
    double coverage_ = 0;
};

}  // namespace tessera::formats
