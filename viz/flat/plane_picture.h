#pragma once

#include <QImage>
#include <QLineF>
#include <QList>
#include <QPolygonF>
#include <QTransform>

#include "engine/recording/playback/frame.h"
#include "viz/colours/colour_scale.h"
#include "viz/flat/map_marks.h"
#include "viz/flat/map_overlays.h"

class QPainter;

namespace tessera::viz {

/// Paints a plane of cells, and the lines and values over it, with a QPainter. `toArea` maps the lattice's units to the
/// painter's.
struct PlanePicture {
    std::shared_ptr<const recording::Frame> frame;
    ColourScale scale{};
    bool contours = false;
    /// Zone outlines, in the lattice's units.
    QList<QLineF> borders{};
    std::optional<MapMarks> map{};
    /// The relief that lies under the colours, as a factor for each cell; or null.
    std::shared_ptr<const std::vector<float>> shades{};
    /// Marks the cells from 0 up that touch a cell of -1, which is where a fire is going.
    bool front = false;
    /// With this, the values are times of arrival, and their contours are isochrones.
    std::optional<FrontClock> isochrones{};
    /// The colours that the cells of -1 have, row by row; or null.
    std::shared_ptr<const std::vector<QRgb>> backdrop{};
    /// In the lattice's units: the cells that have a ring, and the shapes that overlay inputs.
    QList<QPointF> marks{};
    QList<QPolygonF> outlines{};
    /// The parts of a vector to the east and to the north, or null.
    std::array<std::shared_ptr<const recording::Frame>, 2> arrows{};
    Caption ofArrows{};

    static constexpr QRgb frontColour = 0xFFFF2400;

    [[nodiscard]] QRgb colourAt(RowColumn cell) const;
    /// The same for all cells, row by row.
    void colourAll(QRgb* colours) const;
    /// A part of the plane, in the lattice's units.
    [[nodiscard]] QImage sampled(const QRectF& part, QSize pixels) const;

    /// Few cells are shapes, and many are an image.
    void paintCells(QPainter& painter, const QTransform& toArea, const QRectF& area) const;
    [[nodiscard]] bool hasOverlays(const QTransform& toArea) const;
    /// Contours, borders, arrows, marks and, where there is room, the values.
    void paintOverlays(QPainter& painter, const QTransform& toArea, const QRectF& area) const;
};

/// A frame's values as a grid, slice after slice. The cells of a graph have a row each.
std::string frameAsCsv(const recording::Frame& frame);

}  // namespace tessera::viz
