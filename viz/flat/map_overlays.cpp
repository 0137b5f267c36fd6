#include "viz/flat/map_overlays.h"

#include <set>

#include <QDateTime>
#include <QPainter>
#include <QPainterPath>

#include "engine/formats/tables/dates.h"
#include "viz/flat/plane_lines.h"
#include "viz/widgets/axis_ticks.h"

namespace tessera::viz {

namespace {

const QColor overlayInk(20, 20, 24);
const QColor overlayPaper(255, 255, 255, 210);

void paintLabel(QPainter& painter, const QRectF& box, const QString& text) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(overlayPaper);
    painter.drawRoundedRect(box, 3, 3);
    painter.setPen(overlayInk);
    painter.drawText(box, Qt::AlignCenter | Qt::TextDontClip, text);
}

QRectF boxOf(const QPainter& painter, const QString& text) {
    const QFontMetricsF font(painter.font());
    return {0, 0, font.horizontalAdvance(text) + 8, font.height() + 2};
}

void addArrow(QPainterPath& path, QPointF middle, QPointF way) {
    const QPointF tip = middle + way / 2;
    const QPointF back = -way * std::min(0.4, 6 / std::hypot(way.x(), way.y()));
    const QPointF aside(-back.y() / 2, back.x() / 2);
    path.addPolygon(QPolygonF{middle - way / 2, tip});
    path.addPolygon(QPolygonF{tip + back + aside, tip, tip + back - aside});
}

void strokeWithHalo(QPainter& painter, const QPainterPath& path, const QColor& colour, double width) {
    painter.strokePath(path, QPen(QColor(255, 255, 255, 130), width + 1.6, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.strokePath(path, QPen(colour, width, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
}

}  // namespace

QString FrontClock::labelOf(double value) const {
    const double since = value * seconds;
    QString span = since < 3600 ? formatNumber(since / 60) + " min" : formatNumber(since / 3600) + " h";
    if (!date) {
        return span;
    }
    QString written = QString::fromStdString(formats::formatDate(*date + Time::fromSeconds(since)));
    return span + ", " + QDateTime::fromString(written.replace(' ', 'T') + 'Z', Qt::ISODate).toString("d MMM HH:mm");
}

void paintIsochrones(QPainter& painter, const QTransform& toArea, const QRectF& area, const recording::Frame& frame,
                     const std::vector<double>& levels, const QRect& cells, const FrontClock& clock) {
    const auto isochrones = analysis::isochronesOf(frame, levels, contourCellsOf(cells));
    std::vector<QPolygonF> pointsOfLevels;
    painter.setPen(QPen(QColor(20, 20, 24, 190), 0.9));
    for (const std::vector<Ring>& lines : isochrones) {
        QPolygonF& all = pointsOfLevels.emplace_back();
        for (const Ring& line : lines) {
            QPolygonF points;
            std::ranges::for_each(line, [&](Point point) { points << toArea.map(QPointF(point.x, point.y)); });
            painter.drawPolyline(points);
            all << points;
        }
    }
    // A label goes as far from the first isochrone as it can, where the lines are furthest apart. The last comes first.
    const auto first = std::ranges::find(pointsOfLevels, false, &QPolygonF::isEmpty);
    const QPointF origin = first != pointsOfLevels.end() ? first->boundingRect().center() : QPointF();
    const Point extent = frame.lattice.extent(frame.rows, frame.columns);
    const QRectF shown = toArea.mapRect(QRectF(0, 0, extent.x, extent.y)) & area;
    constexpr std::size_t mostLabels = 6;
    const std::size_t step = 1 + (std::max<std::size_t>(levels.size(), 1) - 1) / mostLabels;
    painter.save();
    QFont small = painter.font();
    small.pointSizeF() > 0 ? small.setPointSizeF(0.8 * small.pointSizeF())
                           : small.setPixelSize(small.pixelSize() * 4 / 5);
    painter.setFont(small);
    std::vector<QRectF> taken;
    for (std::size_t after = levels.size() / step * step; after > 0; after -= step) {
        const std::size_t level = after - 1;
        QPolygonF& points = pointsOfLevels[level];
        std::ranges::sort(points, std::greater(), [&](QPointF point) { return QLineF(origin, point).length(); });
        const QString text = clock.labelOf(levels[level]);
        QRectF box = boxOf(painter, text);
        // A fire that is small on the screen would be hidden by its labels.
        const bool hasRoom = points.boundingRect().width() + points.boundingRect().height() > 1.5 * box.width();
        for (const QPointF point : hasRoom ? points.first(points.size() / 2) : QList<QPointF>()) {
            box.moveCenter(point);
            if (shown.contains(box) &&
                std::ranges::none_of(taken, [&](const QRectF& other) { return other.intersects(box); })) {
                paintLabel(painter, box, text);
                taken.push_back(box.adjusted(-12, -8, 12, 8));
                break;
            }
        }
    }
    painter.restore();
}

void paintArrows(QPainter& painter, const QTransform& toArea, const QRectF& area, const recording::Frame& east,
                 const recording::Frame& north, const Caption& caption) {
    const Point extent = east.lattice.extent(east.rows, east.columns);
    const QRectF shown = toArea.mapRect(QRectF(0, 0, extent.x, extent.y)) & area;
    const bool isEven = east.least == east.greatest && north.least == north.greatest;
    const double pitch = std::max(isEven ? 110.0 : 30.0, toArea.m11() * east.lattice.spacing());
    const QTransform fromArea = toArea.inverted();
    std::vector<std::pair<QPointF, QPointF>> arrows;
    double longest = 0;
    const int rows = std::max(1, static_cast<int>(shown.height() / pitch));
    const int columns = std::max(1, static_cast<int>(shown.width() / pitch));
    for (int place = 0; place < rows * columns; ++place) {
        const auto [row, column] = std::div(place, columns);
        const QPointF middle =
            shown.topLeft() + QPointF((column + 0.5) * shown.width() / columns, (row + 0.5) * shown.height() / rows);
        const auto cell =
            east.lattice.cellAt({fromArea.map(middle).x(), fromArea.map(middle).y()}, east.rows, east.columns);
        const QPointF way =
            cell ? QPointF(east.at(cell->row, cell->column), -north.at(cell->row, cell->column)) : QPointF();
        if (const double length = std::hypot(way.x(), way.y()); length > 0 && std::isfinite(length)) {
            arrows.emplace_back(middle, way);
            longest = std::max(longest, length);
        }
    }
    if (arrows.empty()) {
        return;
    }
    constexpr double fullLength = 26;
    QPainterPath path;
    for (const auto& [middle, way] : arrows) {
        if (std::hypot(way.x(), way.y()) > longest / 12) {
            addArrow(path, middle, way * fullLength / longest);
        }
    }
    strokeWithHalo(painter, path, QColor(20, 20, 24, 220), isEven ? 1.6 : 1);
    const QString text =
        QString("%1 %2 %3")
            .arg(QString::fromStdString(caption.label), formatNumber(longest, 2), QString::fromStdString(caption.unit))
            .trimmed();
    QRectF box = boxOf(painter, text).adjusted(0, 0, fullLength + 8, 4);
    box.moveTopRight(shown.topRight() + QPointF(-4, 4));
    if (3 * box.width() < 2 * shown.width()) {
        paintLabel(painter, box, {});
        painter.drawText(box.adjusted(fullLength + 8, 0, 0, 0), Qt::AlignCenter, text);
        path.clear();
        addArrow(path, {box.left() + 5 + fullLength / 2, box.center().y()},
                 isEven ? arrows[0].second * (box.height() - 4) / longest : QPointF(fullLength, 0));
        painter.strokePath(path, QPen(overlayInk, 1));
    }
}

void paintMarks(QPainter& painter, const QTransform& toArea, const QList<QPointF>& places) {
    constexpr double radius = 5;
    std::set<std::pair<int, int>> taken;
    QPainterPath path;
    for (const QPointF place : places) {
        const QPointF middle = toArea.map(place);
        const QPoint square = (middle / (2 * radius)).toPoint();
        if (!taken.contains({square.x(), square.y()})) {
            path.addEllipse(middle, radius, radius);
            for (int near = 0; near < 9; ++near) {
                taken.emplace(square.x() + near / 3 - 1, square.y() + near % 3 - 1);
            }
        }
    }
    strokeWithHalo(painter, path, QColor(225, 20, 0), 2);
}

}  // namespace tessera::viz
