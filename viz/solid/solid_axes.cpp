#include "viz/solid/solid_axes.h"

#include <QObject>
#include <QPainter>
#include <QtMath>

#include "viz/flat/ruler.h"
#include "viz/widgets/axis_ticks.h"

namespace tessera::viz {

namespace {

/// Draws in the plane of the screen, at the places of a solid's points.
struct AxisPainter {
    QPainter& painter;
    QRectF area;
    QMatrix4x4 toView;

    [[nodiscard]] QPointF placeOf(QVector3D point) const {
        const QVector3D seen = toView.map(point);
        return area.center() + QPointF(seen.x() * area.width(), -seen.y() * area.height()) / 2;
    }

    /// The box for a text just beyond a point, in the direction of the unit vector `way`.
    [[nodiscard]] QRectF boxBeyond(QPointF point, QPointF way, const QString& text) const {
        QRectF box({}, QFontMetricsF(painter.font()).size(0, text));
        box.moveCenter(point + way * (2 + (std::abs(way.x()) * box.width() + std::abs(way.y()) * box.height()) / 2));
        return box;
    }

    /// Draws one axis. `ends` are the numbers at its two ends. The labels stand on the side that faces away from
    /// `middle`.
    void drawAxis(QVector3D from, QVector3D to, std::pair<double, double> ends, const Ruler& ruler,
                  const QString& title, QPointF middle) const {
        constexpr double shortest = 14;
        const QLineF line(placeOf(from), placeOf(to));
        if (line.length() < shortest || !(ends.first != ends.second)) {
            return;
        }
        const QLineF normal = line.normalVector().unitVector();
        const QPointF way = (normal.p2() - normal.p1()) *
                            (QPointF::dotProduct(normal.p2() - normal.p1(), line.center() - middle) > 0 ? 1 : -1);
        painter.drawLine(line);
        double reach = 0;
        QRectF last;
        for (const double tick : ruler.ticks(ends.first, ends.second, std::max(3.0, line.length() / 70))) {
            const QPointF place =
                placeOf(from + (to - from) * static_cast<float>((tick - ends.first) / (ends.second - ends.first)));
            painter.drawLine(place, place + 4 * way);
            if (const QRectF box = boxBeyond(place + 4 * way, way, Ruler::textOf(tick)); !box.intersects(last)) {
                painter.drawText(box, Qt::AlignCenter | Qt::TextDontClip, Ruler::textOf(tick));
                reach = std::max(reach, 2 * QPointF::dotProduct(box.center() - place, way) - 4);
                last = box;
            }
        }
        // The title runs along the axis, and is never upside down.
        painter.save();
        painter.translate(line.center() + way * (reach + QFontMetricsF(painter.font()).height() / 2));
        painter.rotate(line.angle() > 100 && line.angle() < 260 ? 180 - line.angle() : -line.angle());
        painter.drawText(QRectF(-200, -20, 400, 40), Qt::AlignCenter, title);
        painter.restore();
    }

    /// Draws the north arrow in the upper left corner.
    void drawNorth(QVector3D from, double degrees) const {
        const auto angle = static_cast<float>(qDegreesToRadians(degrees));
        const QLineF north(placeOf(from), placeOf(from + QVector3D(std::sin(angle), std::cos(angle), 0)));
        const QPointF way = (north.p2() - north.p1()) / std::max(north.length(), 1e-9);
        const QPointF aside(-way.y(), way.x());
        const QPointF middle = area.topLeft() + QPointF(26, 26);
        painter.setBrush(painter.pen().color());
        painter.drawPolygon(QPolygonF{middle + 10 * way, middle - 10 * way + 5 * aside, middle - 6 * way,
                                      middle - 10 * way - 5 * aside});
        painter.drawText(boxBeyond(middle + 9 * way, way, "N"), Qt::AlignCenter | Qt::TextDontClip, "N");
    }
};

}  // namespace

double exaggerationOf(const Solid& solid, const SolidMesh& mesh) {
    return solid.colours.map && solid.heightsAreMetres && solid.highest > solid.lowest
               ? mesh.size[2] * mesh.stride * solid.colours.map->metres().x / (solid.highest - solid.lowest)
               : undefined;
}

void paintSolidAxes(QPainter& painter, const QRectF& area, const Solid& solid, const SolidMesh& mesh,
                    const QMatrix4x4& toView) {
    const AxisPainter axes{painter, area, toView};
    const recording::Frame& frame = *solid.colours.frame;
    Ruler ruler(frame, solid.colours.map);
    const QVector3D east(static_cast<float>(mesh.size[0]), 0, 0);
    const QVector3D north(0, static_cast<float>(mesh.size[1]), 0);
    const QPointF middle = axes.placeOf((east + north) / 2);
    const auto nearer = [&](QVector3D along, QVector3D across) {
        return axes.placeOf(along / 2 + across).y() > axes.placeOf(along / 2).y() ? across : QVector3D();
    };
    const QPointF first = ruler.counts.map(QPointF(0, mesh.size[1]) * mesh.stride);
    const QPointF last = ruler.counts.map(QPointF(mesh.size[0], 0) * mesh.stride);
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    if (!ruler.labels[0].isEmpty()) {
        axes.drawAxis(nearer(east, north), nearer(east, north) + east, {first.x(), last.x()}, ruler, ruler.labels[0],
                      middle);
        axes.drawAxis(nearer(north, east), nearer(north, east) + north, {first.y(), last.y()}, ruler, ruler.labels[1],
                      middle);
    }
    const bool isStack = solid.form == Solid::Form::Voxels;
    const QVector3D corner = std::ranges::max({QVector3D(), east, north, east + north}, {},
                                              [&](QVector3D each) { return axes.placeOf(each).x(); });
    ruler.width = isStack ? 0 : 1;
    axes.drawAxis(corner, corner + QVector3D(0, 0, static_cast<float>(mesh.size[2])),
                  isStack ? std::pair{-0.5, frame.levels - 0.5} : std::pair{solid.lowest, solid.highest}, ruler,
                  isStack ? QObject::tr("Plane") : solid.ofHeights, middle);
    if (solid.colours.map) {
        axes.drawNorth((east + north) / 2, solid.colours.map->north());
    }
    if (const double factor = exaggerationOf(solid, mesh); !std::isnan(factor)) {
        painter.drawText(area.adjusted(4, 4, -4, -4), Qt::AlignTop | Qt::AlignRight,
                         QObject::tr("Heights × %1").arg(formatNumber(factor, 2)));
    }
    painter.restore();
}

}  // namespace tessera::viz
