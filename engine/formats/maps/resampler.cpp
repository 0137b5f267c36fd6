#include "engine/formats/maps/resampler.h"

#include <algorithm>
#include <cmath>

#include "engine/base/geometry/polygons.h"
#include "engine/base/value.h"

namespace tessera::formats {

Resampler::Resampler(std::vector<Point> points, RowColumn size) : points_(std::move(points)), window_{{}, {1, 1}} {
    Bounds bounds;
    std::size_t within = 0;
    for (Point& point : points_) {
        const bool isOnGrid = point.x >= 0 && point.x <= size.column && point.y >= 0 && point.y <= size.row;
        isOnGrid ? bounds.add(point) : static_cast<void>(point = {undefined, undefined});
        within += isOnGrid ? 1 : 0;
    }
    if (within == 0) {
        return;
    }
    coverage_ = static_cast<double>(within) / static_cast<double>(points_.size());
    const auto pixelAt = [](double place, int count) {
        return std::clamp(static_cast<int>(std::floor(place)), 0, count - 1);
    };
    window_.first = {pixelAt(bounds.least.y - 0.5, size.row), pixelAt(bounds.least.x - 0.5, size.column)};
    window_.size = {pixelAt(bounds.greatest.y + 0.5, size.row) - window_.first.row + 1,
                    pixelAt(bounds.greatest.x + 0.5, size.column) - window_.first.column + 1};
    for (Point& point : points_) {
        point = {point.x - window_.first.column, point.y - window_.first.row};
    }
}

std::vector<double> Resampler::sample(std::span<const double> pixels, bool linear) const {
    const auto pixel = [&, size = window_.size](double row, double column) {
        return pixels[static_cast<std::size_t>(std::clamp(row, 0.0, size.row - 1.0)) * size.column +
                      static_cast<std::size_t>(std::clamp(column, 0.0, size.column - 1.0))];
    };
    const auto blend = [&](Point point) {
        const double left = std::floor(point.x - 0.5);
        const double top = std::floor(point.y - 0.5);
        const Point share{point.x - 0.5 - left, point.y - 0.5 - top};
        // Adding differences to the first value keeps a uniform field exactly uniform.
        double base = undefined;
        double sum = 0;
        double weights = 0;
        for (const RowColumn corner : {RowColumn{0, 0}, {0, 1}, {1, 0}, {1, 1}}) {
            const double weight =
                (corner.row == 0 ? 1 - share.y : share.y) * (corner.column == 0 ? 1 - share.x : share.x);
            if (const double value = pixel(top + corner.row, left + corner.column); weight > 0 && !std::isnan(value)) {
                base = weights > 0 ? base : value;
                sum += weight * (value - base);
                weights += weight;
            }
        }
        return weights > 0 ? base + sum / weights : undefined;
    };
    std::vector<double> values;
    values.reserve(points_.size());
    for (const Point point : points_) {
        values.push_back(std::isnan(point.x) ? undefined : linear ? blend(point) : pixel(point.y, point.x));
    }
    return values;
}

}  // namespace tessera::formats
