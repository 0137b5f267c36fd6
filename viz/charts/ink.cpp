#include "viz/charts/ink.h"

#include <array>

#include <QPainter>

namespace tessera::viz {

namespace {

// Okabe and Ito's colours, which readers with any common colour blindness can tell apart, with purple for their yellow.
constexpr std::array<QRgb, 7> inkColours{0xD55E00, 0x0072B2, 0x009E73, 0xE69F00, 0x8A4FB5, 0x56B4E9, 0xCC79A7};
constexpr int inkCount = inkColours.size();

}  // namespace

Ink::Ink(int number, const QPalette& colours)
    : colour_(number < 0 ? colours.color(QPalette::Text) : QColor(inkColours[number % inkCount])),
      round_(std::max(number, 0) / inkCount) {}

void Ink::paintDot(QPainter& painter, QPointF place, double radius) const {
    const QRectF box(place - QPointF(radius, radius), QSizeF(2 * radius, 2 * radius));
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour_);
    switch (round_ % 4) {
        case 0: painter.drawEllipse(box); break;
        case 1: painter.drawRect(box); break;
        case 2: painter.drawPolygon(QPolygonF{box.bottomLeft(), box.bottomRight(), {place.x(), box.top()}}); break;
        default: painter.drawPolygon(QPolygonF{box.topLeft(), box.topRight(), {place.x(), box.bottom()}});
    }
    painter.restore();
}

void Ink::paintSample(QPainter& painter, const QRectF& area, bool isDashed) const {
    painter.save();
    painter.setPen(isDashed ? QPen(colour_, 1.6, Qt::DashLine) : pen(1.6));
    painter.drawLine(QLineF(area.left(), area.center().y(), area.right(), area.center().y()));
    painter.restore();
    paintDot(painter, area.center(), isDashed ? 0 : 3.5);
}

}  // namespace tessera::viz
