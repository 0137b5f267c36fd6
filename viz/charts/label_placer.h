#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include <QRectF>

namespace tessera::viz {

/// Finds places for the labels of dots, within an area, where they cover neither a dot nor each other.
class LabelPlacer {
public:
    LabelPlacer(const QRectF& area, const std::vector<QPointF>& dots) : area_(area) {
        constexpr double reach = 6;
        for (const QPointF dot : dots) {
            taken_.emplace_back(dot - QPointF(reach, reach), dot + QPointF(reach, reach));
        }
    }

    /// As near to the dot as there is room; nothing if there is none.
    std::optional<QRectF> place(QPointF dot, QSizeF size) {
        constexpr int farthest = 80;
        for (int distance = 8; distance <= farthest; distance += 8) {
            for (const QPointF way : {QPointF(1, 0), {1, -1}, {1, 1}, {-1, 0}, {-1, 1}, {-1, -1}, {0, -1}, {0, 1}}) {
                QRectF label({}, size);
                label.moveCenter(dot + QPointF(way.x() * (distance + size.width() / 2),
                                               way.y() * (distance + (way.x() == 0 ? size.height() / 2 : 0))));
                if (area_.contains(label) &&
                    std::ranges::none_of(taken_, [&](const QRectF& other) { return other.intersects(label); })) {
                    return taken_.emplace_back(label);
                }
            }
        }
        return std::nullopt;
    }

private:
    QRectF area_;
    std::vector<QRectF> taken_;
};

}  // namespace tessera::viz
