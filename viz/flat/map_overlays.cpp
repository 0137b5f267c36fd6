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

void shrinkFont(QPainter& painter) {
    QFont small = painter.font();
    small.pointSizeF() > 0 ? small.setPointSizeF(0.8 * small.pointSizeF())
                           : small.setPixelSize(small.pixelSize() * 4 / 5);
    painter.setFont(small);
}

}  // namespace

void strokeWithHalo(QPainter& painter, const QPainterPath& path, const QColor& colour, double width) {
    const QColor halo = colour.lightness() > 200 ? QColor(0, 0, 0, 110) : QColor(255, 255, 255, 130);
    painter.strokePath(path, QPen(halo, width + 1.6, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.strokePath(path, QPen(colour, width, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
}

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
    // A label goes as far from the first isochrone as it can, where the lines are furthest apart. The last isochrone is
    // labelled first.
    const auto first = std::ranges::find(pointsOfLevels, false, &QPolygonF::isEmpty);
    const QPointF origin = first != pointsOfLevels.end() ? first->boundingRect().center() : QPointF();
    const Point extent = frame.lattice.extent(frame.rows, frame.columns);
    const QRectF shown = toArea.mapRect(QRectF(0, 0, extent.x, extent.y)) & area;
    constexpr std::size_t mostLabels = 6;
    const std::size_t step = 1 + (std::max<std::size_t>(levels.size(), 1) - 1) / mostLabels;
    painter.save();
    shrinkFont(painter);
    std::vector<QRectF> taken;
    for (std::size_t after = levels.size() / step * step; after > 0; after -= step) {
        const std::size_t level = after - 1;
        QPolygonF& points = pointsOfLevels[level];
        std::ranges::sort(points, std::greater(), [&](QPointF point) { return QLineF(origin, point).length(); });
        const QString text = clock.labelOf(levels[level]);
        QRectF box = boxOf(painter, text);
        // A fire that is small on the screen would be hidden by its labels.
        const bool hasRoom = points.boundingRect().width() + points.boundingRect().height() > 1.5 * box.width() &&
                             shown.width() > 3 * box.width();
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

void paintContours(QPainter& painter, const QTransform& toArea, const QRectF& area, const recording::Frame& frame,
                   const std::vector<double>& levels, const QRect& cells, const QColor& ink) {
    std::vector<QList<QLineF>> lines(levels.size());
    for (const analysis::ContourPiece& piece : analysis::contourPieces(frame, levels, contourCellsOf(cells))) {
        lines[piece.level] << toArea.map(QLineF(piece.ends[0].x, piece.ends[0].y, piece.ends[1].x, piece.ends[1].y));
    }
    painter.save();
    shrinkFont(painter);
    painter.setPen(QPen(QColor(ink.red(), ink.green(), ink.blue(), 190), 0.9));
    std::ranges::for_each(lines, [&](const QList<QLineF>& level) { painter.drawLines(level); });
    const Point extent = frame.lattice.extent(frame.rows, frame.columns);
    const QRectF shown = toArea.mapRect(QRectF(0, 0, extent.x, extent.y)) & area;
    std::vector<QRectF> taken;
    for (std::size_t level = 0; level < levels.size(); ++level) {
        const QString text = formatNumber(levels[level]);
        QRectF box = boxOf(painter, text);
        // A label goes halfway along a line, or else to the next free place. A short line gets none, and a long one
        // more.
        constexpr double lengthForLabel = 900;
        double length = lengthForLabel - 3 * box.width();
        for (qsizetype i = 0, count = lines[level].size(); i < count; ++i) {
            const QLineF& piece = lines[level][(i + count / 2) % count];
            length += piece.length();
            box.moveCenter(piece.center());
            if (length >= lengthForLabel && shown.contains(box) &&
                std::ranges::none_of(taken, [&](const QRectF& other) { return other.intersects(box); })) {
                paintLabel(painter, box, text);
                taken.push_back(box.adjusted(-24, -16, 24, 16));
                length = 0;
            }
        }
    }
    painter.restore();
}

void paintShapes(QPainter& painter, const QTransform& toArea, const QList<QPolygonF>& shapes, const Key& key) {
    constexpr double radius = 5;
    std::set<std::pair<int, int>> taken;
    QPainterPath rings;
    painter.setPen(QPen(key.ink, 1.4, key.style == Key::Style::Dashes ? Qt::DashLine : Qt::SolidLine));
    for (const QPolygonF& shape : shapes) {
        const QPointF middle = toArea.map(shape.front());
        const QPoint square = (middle / (2 * radius)).toPoint();
        if (shape.size() > 1) {
            painter.drawPolyline(toArea.map(shape));
        } else if (!taken.contains({square.x(), square.y()})) {
            rings.addEllipse(middle, radius, radius);
            for (int near = 0; near < 9; ++near) {
                taken.emplace(square.x() + near / 3 - 1, square.y() + near % 3 - 1);
            }
        }
    }
    strokeWithHalo(painter, rings, key.ink, 2);
}

}  // namespace tessera::viz
