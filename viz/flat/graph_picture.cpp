#include "viz/flat/graph_picture.h"

#include <QPaintEngine>
#include <QPainter>

#include "engine/base/geometry/graph_drawing.h"
#include "viz/widgets/axis_ticks.h"

namespace tessera::viz {
namespace {

/// These lengths are in the painter's units.
constexpr double finestDetail = 0.2;
constexpr double leastOutlined = 3;
constexpr QRgb edgeColour = 0x70808890;
constexpr QRgb outlineColour = 0x80909090;

QPointF pointOf(Point point) {
    return {point.x, point.y};
}

QRectF rectOf(const Bounds& bounds) {
    return {pointOf(bounds.least), pointOf(bounds.greatest)};
}

std::vector<std::uint32_t> cellsWithin(const CellGraph& graph, const QTransform& toArea, const QRectF& area) {
    const QRectF seen = toArea.inverted().mapRect(area);
    const GraphDrawing& drawing = graph.drawing();
    std::vector<std::uint32_t> cells;
    for (std::uint32_t cell = 0; cell < graph.size(); ++cell) {
        if (seen.intersects(rectOf(drawing.bounds(cell)))) {
            cells.push_back(cell);
        }
    }
    return cells;
}

/// Paints the edges between discs, unless they are too many to follow. A one-way edge has an arrow, if there is room.
void paintEdges(const CellGraph& graph, std::span<const std::uint32_t> cells, QPainter& painter,
                const QTransform& toArea, double width) {
    constexpr std::size_t mostLines = 40'000;
    const GraphDrawing& drawing = graph.drawing();
    const double radius = drawing.radius() * toArea.m11();
    QList<QLineF> lines;
    const auto add = [&](std::uint32_t from, std::uint32_t to) {
        const QLineF line(toArea.map(pointOf(drawing.centre(to))), toArea.map(pointOf(drawing.centre(from))));
        lines << line;
        if (radius >= 2 * leastOutlined * width && line.length() > 2 * radius &&
            !std::ranges::binary_search(graph.sources[from], to)) {
            for (const double turn : {-22, 22}) {
                lines << QLineF::fromPolar(std::min(radius, 9 * width), line.angle() + turn)
                             .translated(line.pointAt(radius / line.length()));
            }
        }
    };
    const auto isSeen = [&](std::uint32_t cell) { return std::ranges::binary_search(cells, cell); };
    for (const std::uint32_t cell : cells.first(drawing.hasDiscs() ? cells.size() : 0)) {
        for (const std::uint32_t source : graph.sources[cell]) {
            if (source < cell || !isSeen(source) || !std::ranges::binary_search(graph.sources[source], cell)) {
                add(source, cell);
            }
        }
        for (const std::uint32_t reader : graph.readers()[cell]) {
            if (!isSeen(reader) && !std::ranges::binary_search(graph.sources[cell], reader)) {
                add(cell, reader);
            }
        }
        if (std::cmp_greater(lines.size(), mostLines)) {
            return;
        }
    }
    painter.setPen(QPen(QColor::fromRgba(edgeColour), width));
    painter.drawLines(lines);
}

/// Small cells have thinner outlines, which would otherwise hide them.
QPen outlinePen(const CellGraph& graph, std::size_t cell, const QTransform& toArea, double width) {
    const QRectF place = toArea.mapRect(rectOf(graph.drawing().bounds(cell)));
    const double room = std::min(place.width(), place.height()) / width;
    QColor colour = QColor::fromRgba(outlineColour);
    colour.setAlphaF(colour.alphaF() * static_cast<float>(std::min(1.0, room / 20)));
    return room < leastOutlined ? QPen(Qt::NoPen) : QPen(colour, width);
}

}  // namespace

QPainterPath pathOfCell(const CellGraph& graph, std::size_t cell, const QTransform& toArea) {
    const GraphDrawing& drawing = graph.drawing();
    QPainterPath path;
    if (drawing.hasDiscs()) {
        path.addEllipse(toArea.mapRect(rectOf(drawing.bounds(cell))));
        return path;
    }
    for (const Ring& ring : drawing.rings(cell, finestDetail / toArea.m11())) {
        QPolygonF corners;
        std::ranges::for_each(ring, [&](Point corner) { corners << toArea.map(pointOf(corner)); });
        path.addPolygon(corners);
        path.closeSubpath();
    }
    return path;
}

GraphRaster::GraphRaster(Lattice lattice, const QTransform& toPixels, QSize pixels, double lineWidth)
    : lattice_(std::move(lattice)),
      toPixels_(toPixels),
      under_(static_cast<std::size_t>(pixels.width()) * pixels.height()),
      lines_(pixels, QImage::Format_ARGB32_Premultiplied) {
    const CellGraph& graph = *lattice_.graph();
    const std::vector<std::uint32_t> cells = cellsWithin(graph, toPixels, lines_.rect());
    std::ranges::for_each(cells, [this](std::uint32_t cell) { fill(cell); });
    lines_.fill(Qt::transparent);
    auto* inks = reinterpret_cast<QRgb*>(lines_.bits());
    QPainter painter(&lines_);
    painter.setRenderHint(QPainter::Antialiasing);
    paintEdges(graph, cells, painter, toPixels, lineWidth);
    std::ranges::transform(under_, std::span(inks, under_.size()), inks,
                           [](std::uint32_t cell, QRgb ink) { return cell != 0 ? 0 : ink; });
    for (const std::uint32_t cell : cells) {
        if (const QPen pen = outlinePen(graph, cell, toPixels, lineWidth); pen.style() != Qt::NoPen) {
            painter.strokePath(pathOfCell(graph, cell, toPixels), pen);
        }
    }
}

void GraphRaster::fill(std::uint32_t cell) {
    const GraphDrawing& drawing = lattice_.graph()->drawing();
    const int width = lines_.width();
    const auto pixelOf = [](double place, int size) {
        return static_cast<int>(std::clamp<double>(std::round(place), 0, size));
    };
    const auto fillRow = [&](int row, double left, double right) {
        const auto start = under_.begin() + static_cast<std::ptrdiff_t>(row) * width;
        std::fill(start + pixelOf(left, width), start + pixelOf(right, width), cell + 1);
    };
    const QRectF place = toPixels_.mapRect(rectOf(drawing.bounds(cell)));
    // A cell that is smaller than a pixel still gets one pixel.
    if (const QPointF middle = place.center();
        std::max(place.width(), place.height()) < 1 && middle.y() >= 0 && middle.y() < lines_.height()) {
        fillRow(static_cast<int>(middle.y()), middle.x() - 0.5, middle.x() + 0.5);
        return;
    }
    const std::vector<Ring> rings =
        drawing.hasDiscs()
            ? std::vector<Ring>()
            : drawing.rings(cell, lattice_.graph()->places.squares ? 0 : finestDetail / 2 / toPixels_.m11());
    for (int row = pixelOf(place.top(), lines_.height()); row < pixelOf(place.bottom(), lines_.height()); ++row) {
        if (drawing.hasDiscs()) {
            const double half = std::sqrt(std::max(0.0, (row + 0.5 - place.top()) * (place.bottom() - row - 0.5)));
            fillRow(row, place.center().x() - half, place.center().x() + half);
        }
        const std::vector<double> xs = crossings(rings, (row + 0.5 - toPixels_.dy()) / toPixels_.m22());
        for (std::size_t i = 0; i + 1 < xs.size(); i += 2) {
            fillRow(row, xs[i] * toPixels_.m11() + toPixels_.dx(), xs[i + 1] * toPixels_.m11() + toPixels_.dx());
        }
    }
}

QImage GraphRaster::image(const PlanePicture& picture) const {
    std::vector<QRgb> colours(1 + picture.frame->values.size());
    picture.colourAll(&colours[1]);
    std::ranges::transform(colours, colours.begin(), [](QRgb colour) { return qPremultiply(colour); });
    QImage image(lines_.size(), QImage::Format_ARGB32_Premultiplied);
    std::ranges::transform(under_, reinterpret_cast<QRgb*>(image.bits()),
                           [&](std::uint32_t cell) { return colours[cell]; });
    QPainter(&image).drawImage(0, 0, lines_);
    return image;
}

void paintGraph(const PlanePicture& picture, QPainter& painter, const QTransform& toArea, const QRectF& area) {
    constexpr std::size_t mostShapes = 40'000;
    constexpr double lineWidth = 0.5;
    const CellGraph& graph = *picture.frame->lattice.graph();
    const std::vector<std::uint32_t> cells = cellsWithin(graph, toArea, area);
    const bool raster = painter.paintEngine()->type() == QPaintEngine::Raster;
    if (cells.size() > mostShapes) {
        const double zoom = raster ? painter.transform().m11() : 3;
        const QTransform toPixels = toArea * QTransform::fromScale(zoom, zoom).translate(-area.left(), -area.top());
        painter.drawImage(area, GraphRaster(picture.frame->lattice, toPixels,
                                            (area.size() * zoom).toSize().expandedTo({1, 1}), lineWidth * zoom)
                                    .image(picture));
        return;
    }
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    paintEdges(graph, cells, painter, toArea, lineWidth);
    std::vector<QPainterPath> paths;
    // Smoothed edges would leave seams between cells.
    painter.setRenderHint(QPainter::Antialiasing, graph.drawing().hasDiscs());
    for (const std::uint32_t cell : cells) {
        const QColor colour = QColor::fromRgba(picture.colourAt({0, static_cast<int>(cell)}));
        painter.setPen(raster ? QPen(Qt::NoPen)
                              : QPen(colour, finestDetail, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        painter.setBrush(colour);
        painter.drawPath(paths.emplace_back(pathOfCell(graph, cell, toArea)));
    }
    painter.setRenderHint(QPainter::Antialiasing);
    for (std::size_t i = 0; i < cells.size(); ++i) {
        painter.strokePath(paths[i], outlinePen(graph, cells[i], toArea, lineWidth));
    }
    painter.restore();
}

void paintGraphLabels(const PlanePicture& picture, QPainter& painter, const QTransform& toArea, const QRectF& area) {
    constexpr double leastUnit = 40;
    constexpr int lightestForWhiteInk = 140;
    const CellGraph& graph = *picture.frame->lattice.graph();
    const GraphDrawing& drawing = graph.drawing();
    const QFontMetricsF metrics(painter.font());
    for (const std::uint32_t cell :
         toArea.m11() >= leastUnit ? cellsWithin(graph, toArea, area) : std::vector<std::uint32_t>()) {
        const QRectF place = toArea.mapRect(rectOf(drawing.bounds(cell)));
        const QPointF middle = toArea.map(pointOf(drawing.centre(cell)));
        const double value = picture.frame->values[cell];
        const QString number = formatNumber(value, 3);
        const std::vector<Ring> rings = place.width() > metrics.height() ? drawing.rings(cell) : std::vector<Ring>();
        for (const QString& text : {QString::fromStdString(std::string(graph.names[cell])) + '\n' + number, number}) {
            const QSizeF size = metrics.size(0, text) - QSizeF(0, metrics.descent() * 2);
            const QRectF box(middle - QPointF(size.width(), size.height()) / 2, size);
            const auto isWithin = [&, back = toArea.inverted()](QPointF corner) {
                return isInside(rings, {back.map(corner).x(), back.map(corner).y()});
            };
            if (std::ranges::all_of(QPolygonF(box), isWithin)) {
                painter.setPen(std::isnan(value) ? Qt::gray
                               : qGray(picture.colourAt({0, static_cast<int>(cell)})) > lightestForWhiteInk
                                   ? Qt::black
                                   : Qt::white);
                painter.drawText(box, Qt::AlignCenter | Qt::TextDontClip, text);
                break;
            }
        }
    }
}

QList<QLineF> graphBorders(const recording::Frame& frame) {
    constexpr double aside = 1e-4;
    const CellGraph& graph = *frame.lattice.graph();
    const GraphDrawing& drawing = graph.drawing();
    QList<QLineF> lines;
    for (std::size_t cell = 0; cell < graph.size(); ++cell) {
        const auto isAlike = [&](QPointF point) {
            const auto other = drawing.cellAt({point.x(), point.y()});
            return other && frame.values[*other] == frame.values[cell];
        };
        for (const Ring& ring : frame.values[cell] > frame.least ? drawing.rings(cell) : std::vector<Ring>()) {
            for (std::size_t i = 0; i < ring.size(); ++i) {
                const QLineF side(pointOf(ring[i]), pointOf(ring[(i + 1) % ring.size()]));
                const QPointF across = QPointF(side.dy(), -side.dx()) * (aside / std::max(side.length(), aside));
                if (drawing.hasDiscs() || !isAlike(side.center() + across) || !isAlike(side.center() - across)) {
                    lines << side;
                }
            }
        }
    }
    return lines;
}

}  // namespace tessera::viz
