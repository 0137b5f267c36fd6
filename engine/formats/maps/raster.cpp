#include "engine/formats/maps/raster.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace tessera::formats {

double RasterGrid::pixelWidth() const {
    return transform ? std::hypot((*transform)[1], (*transform)[4]) : 1;
}

double RasterGrid::pixelHeight() const {
    return transform ? std::hypot((*transform)[2], (*transform)[5]) : 1;
}

Point RasterGrid::mapPosition(Point pixel) const {
    const std::array<double, 6> t = transform.value_or(std::array{0.0, 1.0, 0.0, 1.0 * rows, 0.0, -1.0});
    return {t[0] + pixel.x * t[1] + pixel.y * t[2], t[3] + pixel.x * t[4] + pixel.y * t[5]};
}

bool holdsClasses(const Raster& raster) {
    // Heights in whole metres have more values than this, and a ramp has one for each pixel along a side.
    constexpr int mostClasses = 100;
    const auto most = std::min(mostClasses, std::max(raster.grid.rows, raster.grid.columns) - 1);
    std::set<double> seen;
    return raster.thematic || std::ranges::all_of(raster.values, [&](double value) {
               return std::isnan(value) ||
                      (value == std::floor(value) && (!seen.insert(value).second || std::ssize(seen) <= most));
           });
}

bool turnUpright(Raster& raster) {
    if (!raster.grid.transform) {
        return false;
    }
    std::array<double, 6>& t = *raster.grid.transform;
    const std::ptrdiff_t rows = raster.grid.rows;
    const std::ptrdiff_t columns = raster.grid.columns;
    const auto row = [&](std::ptrdiff_t index) { return raster.values.begin() + index * columns; };
    const auto reverseAxis = [&](std::size_t axis, std::ptrdiff_t count) {
        for (const std::size_t origin : {0, 3}) {
            t[origin] += static_cast<double>(count) * t[origin + axis];
            t[origin + axis] = 0 - t[origin + axis];
        }
    };
    const bool fromEast = t[1] < 0;
    if (fromEast) {
        reverseAxis(1, columns);
        for (std::ptrdiff_t i = 0; i < rows; ++i) {
            std::reverse(row(i), row(i + 1));
        }
    }
    const bool fromSouth = t[1] * t[5] > t[2] * t[4];
    if (fromSouth) {
        reverseAxis(2, rows);
        for (std::ptrdiff_t i = 0; i < rows / 2; ++i) {
            std::swap_ranges(row(i), row(i + 1), row(rows - 1 - i));
        }
    }
    return fromEast || fromSouth;
}

RowColumn latticeSizeFor(const RasterGrid& grid, const Lattice& lattice) {
    if (lattice.isSquare()) {
        return {grid.rows, grid.columns};
    }
    const Point pixel{grid.pixelWidth() * grid.scale.x, grid.pixelHeight() * grid.scale.y};
    const double cellWidth = std::sqrt(pixel.x * pixel.y / lattice.cellArea());
    // The extent is linear in the rows and columns.
    const Point two = lattice.extent(2, 2);
    const Point three = lattice.extent(3, 3);
    const auto count = [](double length, double ofTwo, double ofThree) {
        constexpr double mostAlongAxis = 2e9;  // Fits an int.
        const double exact = 2 + (length - ofTwo) / (ofThree - ofTwo);
        return exact >= 1 ? static_cast<int>(std::min(std::round(exact), mostAlongAxis)) : 1;
    };
    return {count(grid.rows * pixel.y / cellWidth, two.y, three.y),
            count(grid.columns * pixel.x / cellWidth, two.x, three.x)};
}

std::vector<double> sampleOnLattice(const Raster& raster, const Lattice& lattice, RowColumn size, bool linear) {
    if (lattice.isSquare() && size == RowColumn{raster.grid.rows, raster.grid.columns}) {
        return raster.values;
    }
    const auto pixel = [&](double y, double x) {
        return raster
            .values[static_cast<std::size_t>(std::clamp(y, 0.0, raster.grid.rows - 1.0)) * raster.grid.columns +
                    static_cast<std::size_t>(std::clamp(x, 0.0, raster.grid.columns - 1.0))];
    };
    const Point extent = lattice.extent(size.row, size.column);
    std::vector<double> cells;
    cells.reserve(static_cast<std::size_t>(size.row) * size.column);
    for (int row = 0; row < size.row; ++row) {
        for (int column = 0; column < size.column; ++column) {
            const Point centre = lattice.centre({row, column});
            const double x = centre.x / extent.x * raster.grid.columns;
            const double y = centre.y / extent.y * raster.grid.rows;
            const double left = std::floor(x - 0.5);
            const double top = std::floor(y - 0.5);
            const auto along = [&](double line) {
                return std::lerp(pixel(line, left), pixel(line, left + 1), x - 0.5 - left);
            };
            const double blend = linear ? std::lerp(along(top), along(top + 1), y - 0.5 - top) : pixel(y, x);
            cells.push_back(std::isnan(blend) ? pixel(y, x) : blend);
        }
    }
    return cells;
}

std::vector<double> sampleOnGrid(std::span<const double> cells, const Lattice& lattice, RowColumn size,
                                 const RasterGrid& grid) {
    const Point extent = lattice.extent(size.row, size.column);
    std::vector<double> pixels;
    pixels.reserve(static_cast<std::size_t>(grid.rows) * grid.columns);
    for (int y = 0; y < grid.rows; ++y) {
        for (int x = 0; x < grid.columns; ++x) {
            const RowColumn cell =
                lattice.cellAt({(x + 0.5) / grid.columns * extent.x, (y + 0.5) / grid.rows * extent.y});
            pixels.push_back(cells[static_cast<std::size_t>(std::clamp(cell.row, 0, size.row - 1)) * size.column +
                                   std::clamp(cell.column, 0, size.column - 1)]);
        }
    }
    return pixels;
}

}  // namespace tessera::formats
