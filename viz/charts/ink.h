#pragma once

#include <QPalette>
#include <QPen>

class QPainter;

namespace tessera::viz {

/// The look that tells one curve from the others: a colour and, once the colours have run out, a dash and a shape of
/// dot.
class Ink {
public:
    /// The number of the ink that has the colour of text.
    static constexpr int plain = -1;

    Ink(int number, const QPalette& colours);
    explicit Ink(const QColor& colour) : colour_(colour), round_(0) {}

    [[nodiscard]] QPen pen(double width) const {
        return {colour_, width, static_cast<Qt::PenStyle>(Qt::SolidLine + round_ % 4), Qt::FlatCap};
    }
    void paintDot(QPainter& painter, QPointF place, double radius) const;
    /// Paints a sample for a key: a piece of the ink's line, with its dot.
    void paintSample(QPainter& painter, const QRectF& area, bool isDashed = false) const;

private:
    QColor colour_;
    int round_;
};

}  // namespace tessera::viz
