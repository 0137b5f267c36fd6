#pragma once

#include <optional>

#include <QPolygonF>
#include <QTransform>

class QPainter;
class QColor;

namespace tessera::viz {

/// A shape that is being drawn on a view, corner by corner. Its points are in the lattice's units.
class Pen {
public:
    enum class Shape : std::uint8_t { Line, Polygon, Rectangle, Point };

    explicit Pen(Shape shape) : shape_(shape) {}

    /// Adds a corner. Gives the shape if that has completed it.
    std::optional<QPolygonF> click(QPointF point);
    /// Gives the shape if it has enough corners, and starts a new one.
    std::optional<QPolygonF> finish();
    void takeBack();
    void clear() { corners_.clear(); }
    void follow(QPointF pointer) { pointer_ = pointer; }
    void paint(QPainter& painter, const QTransform& toArea, const QColor& colour) const;

private:
    [[nodiscard]] QPolygonF outline(const QPolygonF& corners) const;

    Shape shape_;
    QPolygonF corners_;
    QPointF pointer_;
};

}  // namespace tessera::viz
