#include "viz/flat/ruler.h"

#include <QRegularExpression>

#include "viz/widgets/axis_ticks.h"

namespace tessera::viz {

Ruler::Ruler(const recording::Frame& frame, const std::optional<MapMarks>& map, const QString& cellSize) {
    const auto size = QRegularExpression(R"(^\s*(\d*\.?\d+(?:[eE][-+]?\d+)?)\s*(.*)$)").match(cellSize);
    const Point extent = frame.lattice.extent(frame.rows, frame.columns);
    const Point length = map ? map->metres() : Point{size.captured(1).toDouble(), size.captured(1).toDouble()};
    unit = map ? "m" : size.captured(2).trimmed();
    width = length.x;
    if (width > 0) {
        // The rows of a rotated map do not run along its coordinates.
        const bool hasCoordinates = map && map->toMap().type() <= QTransform::TxScale;
        const double metres = hasCoordinates ? map->metresInUnit() : 1;
        counts = hasCoordinates ? map->toMap() : QTransform::fromScale(length.x, -length.y).translate(0, -extent.y);
        if (metres == 0) {
            labels = {QObject::tr("Longitude (°)"), QObject::tr("Latitude (°)")};
            return;
        }
        constexpr double kilometresFrom = 3000;
        const QRectF all = counts.mapRect(QRectF(0, 0, extent.x, extent.y));
        const bool isLong = unit == "m" && metres == 1 &&
                            std::max({-all.left(), all.right(), -all.top(), all.bottom()}) >= kilometresFrom;
        counts *= isLong ? QTransform::fromScale(1e-3, 1e-3) : QTransform();
        const QString name = isLong                                ? "km"
                             : metres == 1                         ? unit
                             : formatNumber(metres, 4) == "0.3048" ? "ft"
                                                                   : formatNumber(metres) + " m";
        const QString suffix = name.isEmpty() ? "" : " (" + name + ')';
        labels = {(hasCoordinates ? QObject::tr("Easting") : "x") + suffix,
                  (hasCoordinates ? QObject::tr("Northing") : "y") + suffix};
    } else if (frame.lattice.graph() == nullptr) {
        const Point first = frame.lattice.centre({0, 0});
        const Point third = frame.lattice.centre({2, 2});
        counts = QTransform::fromScale(2 / (third.x - first.x), 2 / (third.y - first.y)).translate(-first.x, -first.y);
        const std::array<std::size_t, 2> axes = frame.layer.axes;
        labels = {axes[1] == 1 ? QObject::tr("Column") : QObject::tr("Axis %1").arg(axes[1]),
                  axes[0] == 0 ? QObject::tr("Row") : QObject::tr("Axis %1").arg(axes[0])};
    }
}

std::vector<double> Ruler::ticks(double from, double to, double count) const {
    std::vector<double> values =
        niceTicks(std::min(from, to), std::max(from, to), std::max(1, static_cast<int>(count)));
    std::erase_if(values, [this](double value) { return width == 0 && value != std::round(value); });
    return values;
}

QString Ruler::textOf(double tick) {
    return formatNumber(tick, 9);
}

}  // namespace tessera::viz
