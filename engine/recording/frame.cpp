#include "engine/recording/frame.h"

namespace tessera::recording {

bool Layer::fits(const Shape& shape) const {
    return axes[0] < axes[1] && axes[1] < shape.axes() && plane.size() + 2 == shape.axes() &&
           shape.contains(cellAt(0, 0));
}

Coordinates Layer::cellAt(int row, int column, int level) const {
    Coordinates cell = plane;
    if (stacked && !cell.empty()) {
        cell[0] = level;
    }
    cell.insert(cell.begin() + static_cast<std::ptrdiff_t>(axes[0]), row);
    cell.insert(cell.begin() + static_cast<std::ptrdiff_t>(axes[1]), column);
    return cell;
}

int Layer::levels(const Shape& shape) const {
    const std::size_t beside = axes[1] > 1 ? 1 : 2;
    return stacked && !plane.empty() ? shape.sizes()[axes[0] > 0 ? 0 : beside] : 1;
}

std::vector<CellIndex> Layer::cells(const Shape& shape) const {
    const int columns = shape.sizes()[axes[1]];
    const std::size_t across = columns > 1 ? shape.indexOf(cellAt(0, 1)).value - shape.indexOf(cellAt(0, 0)).value : 0;
    std::vector<CellIndex> result;
    for (int level = 0; level < levels(shape); ++level) {
        for (int row = 0; row < shape.sizes()[axes[0]]; ++row) {
            const std::size_t first = shape.indexOf(cellAt(row, 0, level)).value;
            for (int column = 0; column < columns; ++column) {
                result.push_back({first + across * column});
            }
        }
    }
    return result;
}

void Frame::findRange() {
    constexpr double largest = std::numeric_limits<double>::max();
    double low = largest;
    double high = -largest;
    for (const double value : values) {
        low = value < low && value > -largest ? value : low;
        high = value > high && value < largest ? value : high;
    }
    least = low <= high ? low : undefined;
    greatest = low <= high ? high : undefined;
}

}  // namespace tessera::recording
