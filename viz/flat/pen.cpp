#include "viz/flat/pen.h"

#include <utility>

#include <QPainter>

namespace tessera::viz {

std::optional<QPolygonF> Pen::click(QPointF point) {
    if (corners_.isEmpty() || corners_.back() != point) {
        corners_ << point;
    }
    pointer_ = point;
    return shape_ == Shape::Point || shape_ == Shape::Rectangle ? finish() : std::nullopt;
}

std::optional<QPolygonF> Pen::finish() {
    const int fewest = shape_ == Shape::Point ? 1 : shape_ == Shape::Polygon ? 3 : 2;
    return corners_.size() >= fewest ? std::optional(outline(std::exchange(corners_, {}))) : std::nullopt;
}

void Pen::takeBack() {
    corners_.resize(std::max<qsizetype>(corners_.size(), 1) - 1);
}

QPolygonF Pen::outline(const QPolygonF& corners) const {
    return shape_ == Shape::Rectangle ? QPolygonF(QPolygonF(corners.boundingRect()).first(4)) : corners;
}

void Pen::paint(QPainter& painter, const QTransform& toArea, const QColor& colour) const {
    if (corners_.isEmpty()) {
        return;
    }
    const QPolygonF points = toArea.map(outline(QPolygonF(corners_) << pointer_));
    painter.setRenderHint(QPainter::Antialiasing);
    for (const QPen& pen : {QPen(Qt::white, 4), QPen(colour, 2)}) {
        painter.setPen(pen);
        shape_ == Shape::Line ? painter.drawPolyline(points) : painter.drawPolygon(points);
    }
}

}  // namespace tessera::viz
