#include "engine/recording/playback/frame.h"

#include <algorithm>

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
    result.reserve(static_cast<std::size_t>(levels(shape)) * shape.sizes()[axes[0]] * columns);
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
    // Each comparison waits for the one before it in its lane, so several lanes are faster than one.
    constexpr std::size_t lanes = 4;
    constexpr double largest = std::numeric_limits<double>::max();
    std::array<double, lanes> lows{};
    std::array<double, lanes> highs{};
    lows.fill(largest);
    highs.fill(-largest);
    const auto take = [&](std::size_t lane, double value) {
        const double finite = value + value * 0;  // An infinity becomes NaN, for which no comparison holds.
        lows[lane] = finite < lows[lane] ? finite : lows[lane];
        highs[lane] = finite > highs[lane] ? finite : highs[lane];
    };
    const std::size_t whole = values.size() - values.size() % lanes;
    for (std::size_t first = 0; first < whole; first += lanes) {
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            take(lane, values[first + lane]);
        }
    }
    for (std::size_t i = whole; i < values.size(); ++i) {
        take(0, values[i]);
    }
    const double low = std::ranges::min(lows);
    const double high = std::ranges::max(highs);
    least = low <= high ? low : undefined;
    greatest = low <= high ? high : undefined;
}

}  // namespace tessera::recording
