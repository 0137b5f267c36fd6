#include "viz/flat/vector_lines.h"

#include <set>

#include <QPainter>
#include <QPainterPath>
#include <QtMath>

#include "viz/flat/map_overlays.h"

namespace tessera::viz {

namespace {

double lengthOf(QPointF way) {
    return std::hypot(way.x(), way.y());
}

/// The vectors of a sheet at the points of a painter.
struct VectorField {
    VectorField(const Sheet& sheet, const QTransform& toArea, const QRectF& area)
        : east(*sheet.frames[0]),
          north(*sheet.frames[1]),
          fromArea(toArea.inverted()),
          cellWidth(toArea.m11() * east.lattice.spacing()) {
        const Point extent = east.lattice.extent(east.rows, east.columns);
        shown = toArea.mapRect(QRectF(0, 0, extent.x, extent.y)) & area;
    }

    /// The vector at a point. It is zero where one of its components is `?`, and outside the cells.
    [[nodiscard]] QPointF at(QPointF point) const {
        const auto cell =
            east.lattice.cellAt({fromArea.map(point).x(), fromArea.map(point).y()}, east.rows, east.columns);
        const QPointF way =
            cell ? QPointF(east.at(cell->row, cell->column), -north.at(cell->row, cell->column)) : QPointF();
        return std::isfinite(way.x() + way.y()) ? way : QPointF();
    }

    /// The centres of the squares of a grid of about this pitch, laid over the visible area.
    [[nodiscard]] QList<QPointF> points(double pitch) const {
        const int rows = std::max(1, static_cast<int>(shown.height() / pitch));
        const int columns = std::max(1, static_cast<int>(shown.width() / pitch));
        QList<QPointF> all;
        for (int place = 0; place < rows * columns; ++place) {
            const auto [row, column] = std::div(place, columns);
            all << shown.topLeft() +
                       QPointF((column + 0.5) * shown.width() / columns, (row + 0.5) * shown.height() / rows);
        }
        return all;
    }

    const recording::Frame& east;
    const recording::Frame& north;
    QTransform fromArea;
    double cellWidth;
    QRectF shown;
};

void addHead(QPainterPath& path, QPointF tip, QPointF back) {
    const QPointF aside(-back.y() / 2, back.x() / 2);
    path.addPolygon(QPolygonF{tip + back + aside, tip, tip + back - aside});
}

/// Traces streamlines from one starting point after another. A line ends in a grid square that another line has
/// crossed.
class StreamTracer {
public:
    static constexpr double pitch = 20;
    static constexpr double step = 3;

    StreamTracer(const VectorField& field, double slowest) : field_(field), slowest_(slowest) {}

    QPolygonF through(QPointF start) {
        if (!crossed_.insert(squareOf(start)).second) {
            return {};
        }
        QPolygonF line = follow(start, -step);
        std::ranges::reverse(line);
        return line << start << follow(start, step);
    }

private:
    [[nodiscard]] static std::pair<int, int> squareOf(QPointF point) {
        return {qFloor(point.x() / pitch), qFloor(point.y() / pitch)};
    }

    /// The direction at a point as a unit vector, or zero in still water. The cells around it count too, so that lines
    /// do not kink.
    [[nodiscard]] QPointF directionAt(QPointF point) const {
        const double reach = field_.cellWidth / 3;
        QPointF sum = field_.at(point);
        if (!(lengthOf(sum) > slowest_)) {
            return {};
        }
        for (const QPointF aside : {QPointF(reach, reach), {reach, -reach}, {-reach, reach}, {-reach, -reach}}) {
            sum += field_.at(point + aside);
        }
        return lengthOf(sum) > 0 ? sum / lengthOf(sum) : QPointF();
    }

    QPolygonF follow(QPointF point, double stride) {
        QPolygonF line;
        for (int stayed = 0; stayed < 2 * pitch / step; ++stayed) {
            const QPointF direction = directionAt(point + directionAt(point) * stride / 2);
            const QPointF next = point + direction * stride;
            const bool crosses = squareOf(next) != squareOf(point);
            if (direction.isNull() || !field_.shown.contains(next) ||
                (crosses && !crossed_.insert(squareOf(next)).second)) {
                break;
            }
            stayed = crosses ? 0 : stayed;
            point = next;
            line << point;
        }
        return line;
    }

    const VectorField& field_;
    double slowest_;
    std::set<std::pair<int, int>> crossed_;
};

}  // namespace

double longestOf(const Sheet& sheet) {
    constexpr int samplesAcross = 40;
    const recording::Frame& east = *sheet.frames[0];
    double longest = 0;
    for (int row = 0; row < east.rows; row += 1 + east.rows / samplesAcross) {
        for (int column = 0; column < east.columns; column += 1 + east.columns / samplesAcross) {
            const double length = std::hypot(east.at(row, column), sheet.frames[1]->at(row, column));
            longest = std::isfinite(length) ? std::max(longest, length) : longest;
        }
    }
    return longest;
}

void paintArrows(QPainter& painter, const QTransform& toArea, const QRectF& area, const Sheet& sheet) {
    const VectorField field(sheet, toArea, area);
    const bool isEven = field.east.least == field.east.greatest && field.north.least == field.north.greatest;
    for (const QPointF middle : field.points(std::max(isEven ? 110.0 : 30.0, field.cellWidth))) {
        QPointF way = field.at(middle) * Key::arrowLength / sheet.key.scale.greatest();
        way *= std::min(1.0, 2 * Key::arrowLength / lengthOf(way));
        if (lengthOf(way) > Key::arrowLength / 12) {
            QPainterPath path;
            path.addPolygon(QPolygonF{middle - way / 2, middle + way / 2});
            addHead(path, middle + way / 2, -way * std::min(0.4, 6 / lengthOf(way)));
            strokeWithHalo(painter, path, sheet.key.ink, isEven ? 1.6 : 1);
        }
    }
}

void paintStreamlines(QPainter& painter, const QTransform& toArea, const QRectF& area, const Sheet& sheet) {
    constexpr qsizetype fewestSteps = 12;
    const VectorField field(sheet, toArea, area);
    StreamTracer tracer(field, sheet.key.scale.greatest() / 1000);
    painter.setPen(QPen(sheet.key.ink, 0.9));
    QPainterPath heads;
    for (const QPointF start : field.points(StreamTracer::pitch)) {
        if (const QPolygonF line = tracer.through(start); line.size() >= fewestSteps) {
            painter.drawPolyline(line);
            addHead(heads, line[line.size() / 2], line[line.size() / 2 - 2] - line[line.size() / 2]);
        }
    }
    painter.strokePath(heads, painter.pen());
}

}  // namespace tessera::viz
