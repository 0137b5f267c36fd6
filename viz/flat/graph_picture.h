#pragma once

#include <QImage>
#include <QPainterPath>
#include <QTransform>

#include "viz/flat/plane_picture.h"

namespace tessera::viz {

// Paints the cells of a graph. `toArea` maps the units of its drawing to the painter's.

/// Which cell of a graph lies under each pixel, and the lines among them. It gives a picture of any frame at a cost
/// that does not grow with the graph's detail.
class GraphRaster {
public:
    GraphRaster(Lattice lattice, const QTransform& toPixels, QSize pixels, double lineWidth);

    [[nodiscard]] bool isFor(const Lattice& lattice, const QTransform& toPixels, QSize pixels) const {
        return lattice == lattice_ && toPixels == toPixels_ && pixels == lines_.size();
    }
    /// An image of the picture's cells, transparent around them.
    [[nodiscard]] QImage image(const PlanePicture& picture) const;

private:
    void fill(std::uint32_t cell);

    Lattice lattice_;
    QTransform toPixels_;
    /// For each pixel, the index of the cell under it plus one, or 0 if there is no cell.
    std::vector<std::uint32_t> under_;
    QImage lines_;
};

QPainterPath pathOfCell(const CellGraph& graph, std::size_t cell, const QTransform& toArea);
/// Paints the cells: as shapes if they are few, and as an image if they are many.
void paintGraph(const PlanePicture& picture, QPainter& painter, const QTransform& toArea, const QRectF& area);
/// The values and the names of the cells that have room for them.
void paintGraphLabels(const PlanePicture& picture, QPainter& painter, const QTransform& toArea, const QRectF& area);
/// The outlines of the cells whose value is above the least, where they do not meet a cell of the same value.
QList<QLineF> graphBorders(const recording::Frame& frame);

}  // namespace tessera::viz
