#include "viz/flat/map_marks.h"

#include <QPainter>
#include <QtMath>

#include "engine/base/geometry/graph_drawing.h"
#include "engine/base/system/output_file.h"
#include "engine/formats/maps/projection.h"
#include "viz/widgets/axis_ticks.h"

namespace tessera::viz {

std::optional<MapMarks> MapMarks::of(const recording::SpaceInfo& space, const recording::Layer& layer) {
    if (const CellGraph* graph = space.lattice.graph()) {
        return of(*graph);
    }
    if (!space.grid || !space.grid->transform || layer.axes[1] != 1) {
        return std::nullopt;
    }
    try {
        return MapMarks(*space.grid, space.lattice.extent(space.shape.rows(), space.shape.columns()));
    } catch (const FileError&) {
        return std::nullopt;  // A saved run may have a projection that this GDAL cannot read.
    }
}

/// The line from the middle cell to the farthest cell gives the scale and the direction of north.
std::optional<MapMarks> MapMarks::of(const CellGraph& graph) {
    const std::vector<Point>& centres = graph.places.centres;
    if (!graph.places.onEarth || centres.size() < 2) {
        return std::nullopt;
    }
    const GraphDrawing& drawing = graph.drawing();
    const Point corner = drawing.toMap({0, 0});
    const Point unit{drawing.toMap({1, 1}).x - corner.x, corner.y - drawing.toMap({1, 1}).y};
    const auto way = [=](Point from, Point to) {
        return QLineF(0, 0, (to.x - from.x) / unit.x, (from.y - to.y) / unit.y);
    };
    const Point middle = drawing.toMap({drawing.extent().x / 2, drawing.extent().y / 2});
    const auto from = std::ranges::min_element(centres, {}, [&](Point centre) { return way(middle, centre).length(); });
    const auto to = std::ranges::max_element(centres, {}, [&](Point centre) { return way(*from, centre).length(); });
    const auto [east, north, distance] = graph.places.displacement(from - centres.begin(), to - centres.begin());
    if (distance == 0) {
        return std::nullopt;
    }
    // The graph is treated as a raster without a projection, whose pixels are a tenth of the drawing's unit.
    MapMarks marks({10, 10, std::array{corner.x, unit.x / 10, 0.0, corner.y, 0.0, -unit.y / 10}}, {1, 1});
    marks.metres_.x = marks.metres_.y = distance / way(*from, *to).length();
    marks.north_ = graph.places.inDegrees ? 0 : way(*from, *to).angleTo(QLineF(0, 0, east, -north));
    marks.metresInUnit_ = graph.places.inDegrees ? 0 : formats::metresInUnit({.projection = graph.places.projection});
    return marks;
}

MapMarks::MapMarks(const formats::RasterGrid& grid, Point extent)
    : grid_(grid),
      pixels_{grid.columns / extent.x, grid.rows / extent.y},
      metres_{pixels_.x * grid.pixelWidth() * grid.scale.x, pixels_.y * grid.pixelHeight() * grid.scale.y},
      metresInUnit_(formats::metresInUnit(grid)) {
    const Point top = grid.mapPosition({0, 0});
    const Point below = grid.mapPosition({0, 1});
    north_ = formats::trueNorthOf(grid) - qRadiansToDegrees(std::atan2(top.x - below.x, top.y - below.y));
}

QString MapMarks::coordinatesOf(Point inLattice) const {
    const Point place = grid_.mapPosition({inLattice.x * pixels_.x, inLattice.y * pixels_.y});
    const int decimals = static_cast<int>(std::clamp(1 - std::floor(std::log10(grid_.pixelWidth())), 0.0, 9.0));
    return QString("%1, %2").arg(place.x, 0, 'f', decimals).arg(place.y, 0, 'f', decimals);
}

QTransform MapMarks::toMap() const {
    const std::array<double, 6> t = grid_.transform.value_or(std::array<double, 6>());
    return QTransform::fromScale(pixels_.x, pixels_.y) * QTransform(t[1], t[4], t[2], t[5], t[0], t[3]);
}

std::vector<float> shadesOf(const recording::Frame& heights, Point unit) {
    const Lattice lattice = heights.lattice;
    const std::array steps{lattice.edgeSteps(0), lattice.edgeSteps(1)};
    std::vector<float> shades;
    shades.reserve(heights.values.size());
    for (int row = 0; row < heights.rows; ++row) {
        for (int column = 0; column < heights.columns; ++column) {
            const Point centre = lattice.centre({row, column});
            Point moments;
            Point squares{1e-30, 1e-30};
            for (const RowColumn step : steps[lattice.parity({row, column})]) {
                const RowColumn other{row + step.row, column + step.column};
                const double rise = QRect(0, 0, heights.columns, heights.rows).contains(other.column, other.row)
                                        ? heights.at(other.row, other.column) - heights.at(row, column)
                                        : undefined;
                if (std::isfinite(rise)) {
                    const Point there = lattice.centre(other);
                    const Point way{(there.x - centre.x) * unit.x, (there.y - centre.y) * unit.y};
                    moments = {moments.x + rise * way.x, moments.y + rise * way.y};
                    squares = {squares.x + way.x * way.x, squares.y + way.y * way.y};
                }
            }
            // Slopes count double, so that low hills show. The sun is 45° high.
            const Point slope{2 * moments.x / squares.x, 2 * moments.y / squares.y};
            const double light = (1 + (slope.x + slope.y) * M_SQRT1_2) / std::hypot(1.0, slope.x, slope.y);
            shades.push_back(static_cast<float>(0.55 + 0.45 * std::fmax(0, light)));
        }
    }
    return shades;
}

void MapMarks::paint(QPainter& painter, const QRectF& area, double unit) const {
    paintScaleBar(painter, area, metres_.x / unit, "m", north_);
}

void paintScaleBar(QPainter& painter, const QRectF& area, double perUnit, const QString& unitName,
                   std::optional<double> north) {
    // On a small map the scale bar is drawn smaller.
    constexpr double fullSizeFrom = 400;
    const double scale = std::clamp(area.width() / fullSizeFrom, 0.7, 1.0);
    const double distance = niceStep(std::min(70.0, area.width() / 6) * perUnit, 1);
    const double length = distance / perUnit / scale;
    const QString text = unitName == "m" && distance >= 1000
                             ? formatNumber(distance / 1000) + " km"
                             : formatNumber(distance) + ' ' +
                                   (distance == 1 && unitName == QObject::tr("cells") ? QObject::tr("cell") : unitName);
    const double room = std::max(length, QFontMetricsF(painter.font()).horizontalAdvance(text));
    const QRectF box(4, -38, room + (north ? 54 : 16), 34);
    if (4 * box.width() * box.height() * scale * scale > area.width() * area.height() ||
        box.right() * scale > area.width() || -box.top() * scale > area.height()) {
        return;
    }
    const QColor ink(20, 20, 24);
    painter.save();
    painter.translate(area.bottomLeft());
    painter.scale(scale, scale);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(255, 255, 255, 200));
    painter.drawRoundedRect(box, 4, 4);
    painter.setPen(QPen(ink, 1.2));
    const QRectF bar(box.right() - 8 - (room + length) / 2, box.top() + 3, length, 25);
    painter.drawPolyline(QPolygonF{bar.bottomLeft() - QPointF(0, 5), bar.bottomLeft(), bar.bottomRight(),
                                   bar.bottomRight() - QPointF(0, 5)});
    painter.drawText(bar, Qt::AlignHCenter | Qt::AlignTop | Qt::TextDontClip, text);
    if (north) {
        painter.drawText(QRectF(box.left() + 26, box.top(), 16, box.height()), Qt::AlignVCenter, "N");
        painter.translate(box.left() + 15, box.center().y());
        painter.rotate(*north);
        painter.setPen(Qt::NoPen);
        painter.setBrush(ink);
        painter.drawPolygon(QPolygonF{{0, -13}, {6, 11}, {0, 6}, {-6, 11}});
    }
    painter.restore();
}

}  // namespace tessera::viz
