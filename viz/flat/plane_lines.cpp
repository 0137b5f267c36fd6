#include "viz/flat/plane_lines.h"

#include <algorithm>

#include "viz/flat/graph_picture.h"

namespace tessera::viz {

analysis::ContourCells contourCellsOf(const QRect& cells) {
    constexpr int mostAcross = 250;
    return {{cells.top(), cells.left()},
            {cells.bottom(), cells.right()},
            1 + std::max(cells.width(), cells.height()) / mostAcross};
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
