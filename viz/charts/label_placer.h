#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include <QLineF>
#include <QPolygonF>

namespace tessera::viz {

/// Finds places for the labels of dots, within an area, where they cover neither a dot, a leader nor each other.
class LabelPlacer {
public:
    /// A label, and the line from it to its dot.
    struct Place {
        QRectF label;
        QLineF leader;
    };

    LabelPlacer(const QRectF& area, std::vector<QPointF> dots) : area_(area), dots_(std::move(dots)) {}

    /// Places a label as near to the dot as there is room. Returns nothing if there is no room.
    std::optional<Place> place(QPointF dot, QSizeF size) {
        constexpr int farthest = 80;
        for (int distance = 8; distance <= farthest; distance += 8) {
            for (const QPointF way : {QPointF(1, 0), {1, -1}, {1, 1}, {-1, 0}, {-1, 1}, {-1, -1}, {0, -1}, {0, 1}}) {
                QRectF label({}, size);
                label.moveCenter(dot + QPointF(way.x() * (distance + size.width() / 2),
                                               way.y() * (distance + (way.x() == 0 ? size.height() / 2 : 0))));
                const Place wanted{label,
                                   {{std::clamp(dot.x(), label.left(), label.right()),
                                     std::clamp(dot.y(), label.top(), label.bottom())},
                                    dot}};
                if (isFree(wanted)) {
                    return taken_.emplace_back(wanted);
                }
            }
        }
        return std::nullopt;
    }

private:
    [[nodiscard]] bool isFree(const Place& wanted) const {
        // A label that is far from its dot needs more space, so that it is not taken for another dot's.
        const double reach = wanted.leader.length() > 12 ? 12 : 6;
        const auto crosses = [](const QLineF& leader, const QRectF& label) {
            return QPolygonF{leader.p1(), leader.p2(), leader.p2() + QPointF(0.1, 0.2)}.intersects(label);
        };
        return area_.contains(wanted.label) &&
               std::ranges::none_of(
                   dots_,
                   [&](QPointF dot) { return wanted.label.adjusted(-reach, -reach, reach, reach).contains(dot); }) &&
               std::ranges::none_of(taken_, [&](const Place& other) {
                   return other.label.intersects(wanted.label) || crosses(wanted.leader, other.label) ||
                          crosses(other.leader, wanted.label);
               });
    }

    QRectF area_;
    std::vector<QPointF> dots_;
    std::vector<Place> taken_;
};

}  // namespace tessera::viz
