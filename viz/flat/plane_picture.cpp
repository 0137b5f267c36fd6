#include "viz/flat/plane_picture.h"

#include <QObject>
#include <QPaintEngine>
#include <QPainter>

#include "engine/base/geometry/cell_graph.h"
#include "engine/formats/csv.h"
#include "viz/flat/graph_picture.h"
#include "viz/flat/plane_lines.h"
#include "viz/flat/vector_lines.h"
#include "viz/widgets/axis_ticks.h"

namespace tessera::viz {
namespace {

using recording::Frame;

constexpr double roomForValue = 40;

QRect visibleCells(const Frame& frame, const QTransform& toArea, const QRectF& area) {
    const QRectF seen = toArea.inverted().mapRect(area);
    const RowColumn first = frame.lattice.cellAt({seen.left(), seen.top()});
    const RowColumn last = frame.lattice.cellAt({seen.right(), seen.bottom()});
    return QRect(QPoint(first.column - 2, first.row - 1), QPoint(last.column + 2, last.row + 1)) &
           QRect(0, 0, frame.columns, frame.rows);
}

std::vector<double> contourLevels(const ColourScale& scale) {
    constexpr int usualLevels = 10;
    if (!scale.palette()) {
        return scale.ticks(usualLevels);
    }
    std::vector<double> levels;
    std::ranges::transform(scale.palette()->ranges, std::back_inserter(levels), &formats::PaletteRange::low);
    std::ranges::sort(levels);
    return levels;
}

bool isOnFront(const Frame& frame, RowColumn cell) {
    constexpr std::array<RowColumn, 4> steps{{{0, 1}, {0, -1}, {1, 0}, {-1, 0}}};
    return frame.at(cell.row, cell.column) >= 0 && std::ranges::any_of(steps, [&](RowColumn step) {
               const RowColumn other{cell.row + step.row, cell.column + step.column};
               return QRect(0, 0, frame.columns, frame.rows).contains(other.column, other.row) &&
                      frame.at(other.row, other.column) == -1;
           });
}

/// The colours of the cells from number `first` on, through all layers.
void compose(const PlanePicture& picture, std::size_t first, std::span<QRgb> colours) {
    const Frame& frame = *picture.frame;
    const std::span values = std::span(frame.values).subspan(first, colours.size());
    const std::span sheets(picture.sheets);
    picture.scale.colourAll(values, colours.data());
    for (std::size_t i = 0; picture.backdrop && i < values.size(); ++i) {
        colours[i] = values[i] == -1 && qAlpha(colours[i]) > 0 ? (*picture.backdrop)[first + i] : colours[i];
    }
    if (picture.sheetsBelow > 0 || picture.opacity < 1 || !std::isnan(picture.scale.clearUpTo())) {
        const std::vector own(colours.begin(), colours.end());
        std::ranges::transform(values, colours.begin(), [](double value) {
            return std::isnan(value) ? ColourScale::undefinedColour : paperColour;
        });
        std::ranges::for_each(sheets.first(picture.sheetsBelow),
                              [&](const Sheet& sheet) { sheet.layOn(colours, first); });
        layColours(own, picture.opacity, colours);
    }
    std::ranges::for_each(sheets.subspan(picture.sheetsBelow),
                          [&](const Sheet& sheet) { sheet.layOn(colours, first); });
    for (std::size_t i = 0; picture.front && i < values.size(); ++i) {
        if (const auto cell = static_cast<int>(first + i);
            values[i] >= 0 && isOnFront(frame, {cell / frame.columns, cell % frame.columns})) {
            colours[i] = PlanePicture::frontColour;
        }
    }
}

void paintSheet(QPainter& painter, const QTransform& toArea, const QRectF& area, const Sheet& sheet) {
    painter.save();
    painter.setOpacity(sheet.opacity);
    switch (sheet.kind) {
        case Sheet::Kind::Contours:
            paintContours(painter, toArea, area, *sheet.frames[0], contourLevels(sheet.key.scale),
                          visibleCells(*sheet.frames[0], toArea, area), sheet.key.ink);
            break;
        case Sheet::Kind::Arrows: paintArrows(painter, toArea, area, sheet); break;
        case Sheet::Kind::Streamlines: paintStreamlines(painter, toArea, area, sheet); break;
        case Sheet::Kind::Shapes: paintShapes(painter, toArea, sheet.shapes, sheet.key); break;
        default: break;
    }
    painter.restore();
}

}  // namespace

QRgb PlanePicture::colourAt(RowColumn cell) const {
    QRgb colour = 0;
    compose(*this, static_cast<std::size_t>(cell.row) * frame->columns + cell.column, {&colour, 1});
    return colour;
}

void PlanePicture::colourAll(QRgb* colours) const {
    // A stretch of this many cells stays in the processor's cache from one layer to the next.
    constexpr std::size_t stretch = 4096;
    for (std::size_t first = 0; first < frame->values.size(); first += stretch) {
        compose(*this, first, {colours + first, std::min(stretch, frame->values.size() - first)});
    }
}

std::vector<Key> PlanePicture::keys() const {
    std::vector<Key> all;
    std::ranges::transform(sheets, std::back_inserter(all), &Sheet::key);
    all.push_back(
        {.style = front ? Key::Style::Patch : Key::Style::None, .title = QObject::tr("Front"), .ink = frontColour});
    return all;
}

void PlanePicture::takeKeys(std::span<const Key> keys) {
    for (std::size_t i = 0; i < std::min(sheets.size(), keys.size()); ++i) {
        sheets[i].key = keys[i];
        sheets[i].recolour();
    }
}

QImage PlanePicture::sampled(const QRectF& part, QSize pixels) const {
    QImage image(pixels, QImage::Format_ARGB32);
    std::vector<QRgb> colours(frame->values.size());
    colourAll(colours.data());
    for (int y = 0; y < image.height(); ++y) {
        auto* line = reinterpret_cast<QRgb*>(image.scanLine(y));
        for (int x = 0; x < image.width(); ++x) {
            const auto cell = frame->lattice.cellAt({part.left() + (x + 0.5) * part.width() / pixels.width(),
                                                     part.top() + (y + 0.5) * part.height() / pixels.height()},
                                                    frame->rows, frame->columns);
            line[x] = cell ? colours[static_cast<std::size_t>(cell->row) * frame->columns + cell->column]
                           : ColourScale::undefinedColour;
        }
    }
    return image;
}

void PlanePicture::paintCells(QPainter& painter, const QTransform& toArea, const QRectF& area) const {
    constexpr qint64 mostShapes = 40'000;
    if (frame->lattice.graph() != nullptr) {
        paintGraph(*this, painter, toArea, area);
        return;
    }
    const QRect cells = visibleCells(*frame, toArea, area);
    const bool raster = painter.paintEngine()->type() == QPaintEngine::Raster;
    if (qint64{cells.width()} * cells.height() > mostShapes) {
        const Point extent = frame->lattice.extent(frame->rows, frame->columns);
        const QRectF part = toArea.inverted().mapRect(area) & QRectF(0, 0, extent.x, extent.y);
        const QSizeF pixels = raster ? (toArea * painter.transform()).mapRect(part).size()
                                     : part.size() * (frame->lattice.isSquare() ? 1 : 3);
        painter.drawImage(toArea.mapRect(part), sampled(part, pixels.toSize()));
        return;
    }
    painter.save();
    // Smoothed or rounded edges would leave seams between cells, so the shapes overlap a little.
    painter.setRenderHint(QPainter::Antialiasing, false);
    for (int row = cells.top(); row <= cells.bottom(); ++row) {
        for (int column = cells.left(); column <= cells.right(); ++column) {
            const QColor colour = QColor::fromRgba(colourAt({row, column}));
            QPolygonF shape;
            for (const Point corner : frame->lattice.outline({row, column})) {
                shape << toArea.map(QPointF(corner.x, corner.y));
            }
            if (colour.alpha() > 0) {
                painter.setPen(QPen(colour, raster ? 0 : 0.4));
                painter.setBrush(colour);
                painter.drawPolygon(shape);
            }
        }
    }
    painter.restore();
}

bool PlanePicture::hasLines() const {
    return contours || isochrones || !borders.isEmpty() || std::ranges::any_of(sheets, &Sheet::hasLines);
}

bool PlanePicture::hasOverlays(const QTransform& toArea) const {
    return frame && (hasLines() || map || toArea.m11() * frame->lattice.spacing() >= roomForValue);
}

void PlanePicture::paintLines(QPainter& painter, const QTransform& toArea, const QRectF& area) const {
    const bool ofGraph = frame->lattice.graph() != nullptr;
    const QRect cells = ofGraph ? QRect() : visibleCells(*frame, toArea, area);
    const auto stroke = [&](QList<QLineF> lines, const QPen& pen) {
        std::ranges::transform(lines, lines.begin(), [&](const QLineF& line) { return toArea.map(line); });
        painter.setPen(pen);
        painter.drawLines(lines);
    };
    std::ranges::for_each(sheets, [&](const Sheet& sheet) { paintSheet(painter, toArea, area, sheet); });
    if (isochrones && !ofGraph) {
        std::vector<double> levels = contourLevels(scale);
        std::erase_if(levels, [this](double level) { return !(level > 0 && level <= frame->greatest); });
        paintIsochrones(painter, toArea, area, *frame, levels, cells, *isochrones);
    } else if (contours && !ofGraph) {
        paintContours(painter, toArea, area, *frame, contourLevels(scale), cells, Key().ink);
    }
    stroke(borders, QPen(Qt::white, 2.5));
    stroke(borders, QPen(QColor(20, 20, 24), 1));
}

void PlanePicture::paintOverlays(QPainter& painter, const QTransform& toArea, const QRectF& area) const {
    paintLines(painter, toArea, area);
    const bool ofGraph = frame->lattice.graph() != nullptr;
    const QRect cells = ofGraph ? QRect() : visibleCells(*frame, toArea, area);
    const double room = toArea.m11() * frame->lattice.spacing();
    for (int row = cells.top(); room >= roomForValue && row <= cells.bottom(); ++row) {
        for (int column = cells.left(); column <= cells.right(); ++column) {
            const double value = frame->at(row, column);
            const Point centre = frame->lattice.centre({row, column});
            const QPointF middle = toArea.map(QPointF(centre.x, centre.y));
            constexpr int lightestForWhiteInk = 140;
            const QColor ink = qGray(colourAt({row, column})) > lightestForWhiteInk ? Qt::black : Qt::white;
            painter.setPen(std::isnan(value) ? QColor(Qt::gray) : ink);
            painter.drawText(QRectF(middle - QPointF(room, 20), QSizeF(2 * room, 40)), Qt::AlignCenter,
                             formatNumber(value, std::clamp(static_cast<int>(room / 14), 3, 6)));
        }
    }
    if (ofGraph) {
        paintGraphLabels(*this, painter, toArea, area);
    }
    if (map) {
        map->paint(painter, area, toArea.m11());
    }
}

std::string frameAsCsv(const Frame& frame) {
    const CellGraph* graph = frame.lattice.graph();
    std::string text = graph != nullptr ? formats::csvText(graph->nameField) + ",value\n" : "";
    for (std::size_t i = 0; i < frame.values.size(); ++i) {
        text += graph != nullptr ? formats::csvName(graph->names[i]) + ',' : "";
        text += std::isnan(frame.values[i]) ? "NA" : formats::csvNumber(frame.values[i]);
        text += graph != nullptr || (i + 1) % frame.columns == 0 ? '\n' : ',';
    }
    return text;
}

}  // namespace tessera::viz
