#include "viz/flat/plane_lines.h"

#include <algorithm>

#include "viz/flat/graph_picture.h"

namespace tessera::viz {
namespace {

/// A cell's centre and value, as a corner of a triangle that contours may cross.
struct Corner {
    QPointF place;
    double value;
};

void crossTriangle(std::array<Corner, 3> corners, const std::vector<double>& levels, QList<QLineF>& lines) {
    if (!std::isfinite(corners[0].value + corners[1].value + corners[2].value)) {
        return;
    }
    std::ranges::sort(corners, {}, &Corner::value);
    const auto& [low, middle, high] = corners;
    for (auto level = std::ranges::upper_bound(levels, low.value); level != levels.end() && *level <= high.value;
         ++level) {
        const auto between = [&](const Corner& a, const Corner& b) {
            return a.place + (b.place - a.place) * ((*level - a.value) / (b.value - a.value));
        };
        lines << QLineF(between(low, high), *level <= middle.value ? between(low, middle) : between(middle, high));
    }
}

}  // namespace

QList<QLineF> contourLines(const recording::Frame& frame, const std::vector<double>& levels, const QRect& cells) {
    constexpr int mostAcross = 250;
    const int stride = 1 + std::max(cells.width(), cells.height()) / mostAcross;
    const auto corner = [&](int row, int column) {
        const Point centre = frame.lattice.centre({row, column});
        return Corner{{centre.x, centre.y}, frame.at(row, column)};
    };
    QList<QLineF> lines;
    for (int row = cells.top(); row + stride <= cells.bottom(); row += stride) {
        for (int column = cells.left(); column + stride <= cells.right(); column += stride) {
            const std::array quad{corner(row, column), corner(row, column + stride),
                                  corner(row + stride, column + stride), corner(row + stride, column)};
            // On hexagons, this is the diagonal between cells that touch.
            const int first = row % 2 == 1 ? 0 : 1;
            crossTriangle({quad[first], quad[first + 1], quad[first + 2]}, levels, lines);
            crossTriangle({quad[first], quad[(first + 3) % 4], quad[first + 2]}, levels, lines);
        }
    }
    return lines;
}

QList<QLineF> borderLines(const recording::Frame& frame) {
    if (frame.lattice.graph() != nullptr) {
        return graphBorders(frame);
    }
    const Lattice& lattice = frame.lattice;
    const std::array steps{lattice.edgeSteps(0), lattice.edgeSteps(1)};
    const std::vector<Point> outline = lattice.outline({});
    const double half = std::hypot(outline[1].x - outline[0].x, outline[1].y - outline[0].y) / 2 / lattice.spacing();
    QList<QLineF> lines;
    for (int row = 0; row < frame.rows; ++row) {
        for (int column = 0; column < frame.columns; ++column) {
            for (const RowColumn step : steps[lattice.parity({row, column})]) {
                const RowColumn other{row + step.row, column + step.column};
                if (QRect(0, 0, frame.columns, frame.rows).contains(other.column, other.row) &&
                    frame.at(row, column) < frame.at(other.row, other.column)) {
                    const Point a = lattice.centre({row, column});
                    const Point b = lattice.centre(other);
                    const QPointF middle((a.x + b.x) / 2, (a.y + b.y) / 2);
                    const QPointF along((a.y - b.y) * half, (b.x - a.x) * half);
                    lines << QLineF(middle - along, middle + along);
                }
            }
        }
    }
    return lines;
}

}  // namespace tessera::viz
