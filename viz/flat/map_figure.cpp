#include "viz/flat/map_figure.h"

#include <QPainter>
#include <QRegularExpression>

#include "viz/widgets/axis_ticks.h"

namespace tessera::viz {

namespace {

/// How the lattice's units are counted along the edges of a map.
struct Ruler {
    Ruler(const recording::Frame& frame, const std::optional<MapMarks>& map, const Page& page) {
        const auto size = QRegularExpression(R"(^\s*(\d*\.?\d+(?:[eE][-+]?\d+)?)\s*(.*)$)").match(page.cellSize);
        const Point extent = frame.lattice.extent(frame.rows, frame.columns);
        Point length{size.captured(1).toDouble(), size.captured(1).toDouble()};
        length = map ? map->metres() : length;
        unit = map ? "m" : size.captured(2).trimmed();
        width = length.x;
        if (width > 0) {
            constexpr double kilometresFrom = 3000;
            const double shrink =
                unit == "m" && std::max(extent.x * length.x, extent.y * length.y) >= kilometresFrom ? 1000 : 1;
            const QString suffix = unit.isEmpty() ? "" : " (" + (shrink > 1 ? "km" : unit) + ')';
            labels = {'x' + suffix, 'y' + suffix};
            counts = QTransform::fromScale(length.x / shrink, -length.y / shrink).translate(0, -extent.y);
            return;
        }
        if (frame.lattice.graph() != nullptr) {
            return;
        }
        const Point first = frame.lattice.centre({0, 0});
        const Point third = frame.lattice.centre({2, 2});
        counts = QTransform::fromScale(2 / (third.x - first.x), 2 / (third.y - first.y)).translate(-first.x, -first.y);
        const std::array<std::size_t, 2> axes = frame.layer.axes;
        labels = {axes[1] == 1 ? QObject::tr("Column") : QObject::tr("Axis %1").arg(axes[1]),
                  axes[0] == 0 ? QObject::tr("Row") : QObject::tr("Axis %1").arg(axes[0])};
    }

    /// From the lattice's units to the numbers on the axes.
    QTransform counts;
    std::array<QString, 2> labels;
    /// Of a cell, in `unit`; 0 if the axes count cells.
    double width;
    QString unit;
};

void paintAxes(QPainter& painter, const FigureBlock::Place& place, const Ruler& ruler, const QTransform& toArea) {
    constexpr double tick = 4;
    const QRectF& area = place.area;
    const QTransform fromCounts = ruler.counts.inverted() * toArea;
    const QRectF seen = fromCounts.inverted().mapRect(area);
    const auto ticksOf = [&](double least, double greatest, double room) {
        std::vector<double> ticks = niceTicks(least, greatest, std::max(1, static_cast<int>(room)));
        std::erase_if(ticks, [&](double value) { return ruler.width == 0 && value != std::round(value); });
        return ticks;
    };
    for (const double value : ticksOf(seen.left(), seen.right(), area.width() / 60)) {
        const double x = fromCounts.map(QPointF(value, 0)).x();
        painter.drawLine(QLineF(x, area.bottom(), x, area.bottom() + tick));
        // The next map may begin just beyond the edge.
        if (const QString text = formatNumber(value);
            place.bottom && x + QFontMetricsF(painter.font()).horizontalAdvance(text) / 2 < area.right() + 6) {
            painter.drawText(QRectF(x - 50, area.bottom() + tick, 100, 20), Qt::AlignHCenter | Qt::AlignTop, text);
        }
    }
    for (const double value : ticksOf(seen.top(), seen.bottom(), area.height() / 45)) {
        const double y = fromCounts.map(QPointF(0, value)).y();
        painter.drawLine(QLineF(area.left() - tick, y, area.left(), y));
        if (place.left) {
            painter.drawText(QRectF(area.left() - tick - 103, y - 10, 100, 20), Qt::AlignRight | Qt::AlignVCenter,
                             formatNumber(value));
        }
    }
    const int flags = Qt::AlignCenter | Qt::TextDontClip;
    if (place.bottom) {
        painter.drawText(QRectF(area.left(), area.bottom() + 22, area.width(), 20), flags,
                         place.page.xLabel.isEmpty() ? ruler.labels[0] : place.page.xLabel);
    }
    if (place.left) {
        painter.translate(area.left() - FigureBlock::axesRoom.width(), area.bottom());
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
    const bool needsBar =
        place.first && !picture.map && (ruler.width > 0 || (!place.axes && picture.frame->lattice.graph() == nullptr));
    picture.scale = place.scale;
    picture.map = place.first ? picture.map : std::nullopt;
    painter.save();
    painter.setClipRect(area);
    picture.paintCells(painter, toArea, area);
    picture.paintOverlays(painter, toArea, area);
    if (needsBar) {
        paintScaleBar(painter, area, (ruler.width > 0 ? ruler.width : 1) / toArea.m11(),
                      ruler.width > 0 ? ruler.unit : QObject::tr("cells"));
    }
    painter.restore();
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
        .hasAxes = map || frame.lattice.graph() == nullptr};
    for (const PlanePicture& picture : pictures) {
        block.parts.push_back({{}, [=](QPainter& painter, const FigureBlock::Place& place) {
                                   paintMap(painter, place, picture, shown, Ruler(*picture.frame, map, place.page));
                               }});
    }
    return block;
}

}  // namespace tessera::viz
