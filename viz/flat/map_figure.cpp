#include "viz/flat/map_figure.h"

#include <QPainter>

#include "viz/flat/ruler.h"

namespace tessera::viz {

namespace {

void paintAxes(QPainter& painter, const FigureBlock::Place& place, const Ruler& ruler, const QTransform& toArea) {
    constexpr double tick = 4;
    const QRectF& area = place.area;
    const QTransform fromCounts = ruler.counts.inverted() * toArea;
    const QRectF seen = fromCounts.inverted().mapRect(area);
    for (const double value : ruler.ticks(seen.left(), seen.right(), area.width() / 70)) {
        const double x = fromCounts.map(QPointF(value, 0)).x();
        painter.drawLine(QLineF(x, area.bottom(), x, area.bottom() + tick));
        // A label must not stick out at the right, where the next map may begin.
        if (const QString text = Ruler::textOf(value);
            place.bottom && x + QFontMetricsF(painter.font()).horizontalAdvance(text) / 2 < area.right() + 6) {
            painter.drawText(QRectF(x - 50, area.bottom() + tick, 100, 20), Qt::AlignHCenter | Qt::AlignTop, text);
        }
    }
    for (const double value : ruler.ticks(seen.top(), seen.bottom(), area.height() / 45)) {
        const double y = fromCounts.map(QPointF(0, value)).y();
        painter.drawLine(QLineF(area.left() - tick, y, area.left(), y));
        if (place.left) {
            painter.drawText(QRectF(area.left() - tick - 103, y - 10, 100, 20), Qt::AlignRight | Qt::AlignVCenter,
                             Ruler::textOf(value));
        }
    }
    const int flags = Qt::AlignCenter | Qt::TextDontClip;
    if (place.bottom) {
        painter.drawText(QRectF(area.left(), area.bottom() + 22, area.width(), 20), flags,
                         place.page.xLabel.isEmpty() ? ruler.labels[0] : place.page.xLabel);
    }
    if (place.left) {
        painter.translate(area.left() - place.axesRoom.width(), area.bottom());
        painter.rotate(-90);
        painter.drawText(QRectF(0, 0, area.height(), 20), flags,
                         place.page.yLabel.isEmpty() ? ruler.labels[1] : place.page.yLabel);
    }
}

void paintMap(QPainter& painter, const FigureBlock::Place& place, PlanePicture picture, const QRectF& part,
              const Ruler& ruler) {
    const QRectF& area = place.area;
    const QTransform toArea = QTransform::fromTranslate(area.left(), area.top())
                                  .scale(area.width() / part.width(), area.height() / part.height())
                                  .translate(-part.left(), -part.top());
    const std::optional<MapMarks> map = std::exchange(picture.map, std::nullopt);
    picture.scale = place.scale;
    picture.takeKeys(place.keys);
    painter.save();
    painter.setClipRect(area);
    picture.paintCells(painter, toArea, area);
    picture.paintOverlays(painter, toArea, area);
    painter.restore();
    // Axes show the scale themselves. Without them a scale bar stands under the map, where it covers nothing.
    if (!place.axes && place.left && place.bottom && place.axesRoom.height() > 0) {
        paintScaleBar(
            painter, area.translated(-4, place.axesRoom.height()), (ruler.width > 0 ? ruler.width : 1) / toArea.m11(),
            ruler.width > 0 ? ruler.unit : QObject::tr("cells"), map ? std::optional(map->north()) : std::nullopt);
    }
    painter.setPen(QPen(Page::colours().text(), 0.8));
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(area);
    if (place.axes) {
        paintAxes(painter, place, ruler, toArea);
    }
}

}  // namespace

FigureBlock mapFigure(const std::vector<PlanePicture>& pictures, std::optional<QRectF> part,
                      const std::optional<MapMarks>& map) {
    constexpr double mostOblong = 8;  // A single row would be a hairline.
    const recording::Frame& frame = *pictures.front().frame;
    const Point extent = frame.lattice.extent(frame.rows, frame.columns);
    const QRectF whole(0, 0, extent.x, extent.y);
    const QRectF shown = part && part->intersects(whole) ? *part & whole : whole;
    const double aspect = shown.width() / shown.height();

    FigureBlock block{
        .parts = {},
        .scale = pictures.front().scale,
        .aspect = map || frame.lattice.graph() != nullptr ? aspect : std::clamp(aspect, 1 / mostOblong, mostOblong),
        .keys = pictures.front().keys()};
    if (const Ruler ruler(frame, map); !ruler.labels[0].isEmpty()) {
        const QRectF counted = ruler.counts.mapRect(shown);
        qsizetype digits = 4;
        for (const double tick : ruler.ticks(counted.top(), counted.bottom(), 8)) {
            digits = std::max(digits, Ruler::textOf(tick).size());
        }
        block.hasAxes = true;
        block.axesRoom = {28 + 7.5 * static_cast<double>(digits), 42};
    }
    for (const PlanePicture& picture : pictures) {
        block.parts.push_back({{}, [=](QPainter& painter, const FigureBlock::Place& place) {
                                   paintMap(painter, place, picture, shown,
                                            Ruler(*picture.frame, map, place.page.cellSize));
                               }});
    }
    return block;
}

}  // namespace tessera::viz
