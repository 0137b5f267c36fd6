#include "viz/flat/plane_picture.h"

#include <QPaintEngine>
#include <QPainter>

#include "engine/base/geometry/cell_graph.h"
#include "engine/formats/csv.h"
#include "viz/flat/graph_picture.h"
#include "viz/flat/plane_lines.h"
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
        return niceTicks(scale.least(), scale.greatest(), usualLevels);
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

QRgb marked(const PlanePicture& picture, RowColumn cell, QRgb colour) {
    if (picture.front && isOnFront(*picture.frame, cell)) {
        return PlanePicture::frontColour;
    }
    const std::size_t place = static_cast<std::size_t>(cell.row) * picture.frame->columns + cell.column;
    colour = picture.backdrop && picture.frame->values[place] == -1 ? (*picture.backdrop)[place] : colour;
    const float shade = picture.shades ? (*picture.shades)[place] : 1;
    const auto lit = [shade](int part) {
        return std::min(UINT8_MAX, static_cast<int>(static_cast<float>(part) * shade));
    };
    return qRgba(lit(qRed(colour)), lit(qGreen(colour)), lit(qBlue(colour)), qAlpha(colour));
}

}  // namespace

QRgb PlanePicture::colourAt(RowColumn cell) const {
    return marked(*this, cell, scale.colourOf(frame->at(cell.row, cell.column)));
}

void PlanePicture::colourAll(QRgb* colours) const {
    scale.colourAll(frame->values, colours);
    for (int row = 0; (front || shades || backdrop) && row < frame->rows; ++row) {
        for (int column = 0; column < frame->columns; ++column, ++colours) {
            *colours = marked(*this, {row, column}, *colours);
        }
    }
}

QImage PlanePicture::sampled(const QRectF& part, QSize pixels) const {
    QImage image(pixels, QImage::Format_ARGB32);
    for (int y = 0; y < image.height(); ++y) {
        auto* line = reinterpret_cast<QRgb*>(image.scanLine(y));
        for (int x = 0; x < image.width(); ++x) {
            const auto cell = frame->lattice.cellAt({part.left() + (x + 0.5) * part.width() / pixels.width(),
                                                     part.top() + (y + 0.5) * part.height() / pixels.height()},
                                                    frame->rows, frame->columns);
            line[x] = cell ? colourAt(*cell) : ColourScale::undefinedColour;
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

bool PlanePicture::hasOverlays(const QTransform& toArea) const {
    return frame && (contours || isochrones || map || arrows[0] || !marks.isEmpty() || !outlines.isEmpty() ||
                     !borders.isEmpty() || toArea.m11() * frame->lattice.spacing() >= roomForValue);
}

void PlanePicture::paintOverlays(QPainter& painter, const QTransform& toArea, const QRectF& area) const {
    const bool ofGraph = frame->lattice.graph() != nullptr;
    const QRect cells = ofGraph ? QRect() : visibleCells(*frame, toArea, area);
    const auto stroke = [&](QList<QLineF> lines, const QPen& pen) {
        std::ranges::transform(lines, lines.begin(), [&](const QLineF& line) { return toArea.map(line); });
        painter.setPen(pen);
        painter.drawLines(lines);
    };
    if (arrows[0]) {
        paintArrows(painter, toArea, area, *arrows[0], *arrows[1], ofArrows);
    }
    for (const QPolygonF& outline : outlines) {
        painter.setPen(QPen(QColor(20, 20, 24), 1.2, Qt::DashLine));
        painter.drawPolyline(toArea.map(outline));
    }
    paintMarks(painter, toArea, marks);
    if (isochrones && !ofGraph) {
        std::vector<double> levels = contourLevels(scale);
        std::erase_if(levels, [this](double level) { return !(level > 0 && level <= frame->greatest); });
        paintIsochrones(painter, toArea, area, *frame, levels, cells, *isochrones);
    } else if (contours) {
        stroke(contourLines(*frame, contourLevels(scale), cells), QPen(QColor(20, 20, 24, 170), 1));
    }
    stroke(borders, QPen(Qt::white, 2.5));
    stroke(borders, QPen(QColor(20, 20, 24), 1));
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
