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
#include "viz/flat/sheet.h"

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
    /// Marks the cells from 0 up that touch a cell of -1, which is where a fire is going.
    bool front = false;
    /// If this is set, the values are times of arrival, and their contours are isochrones.
    std::optional<FrontClock> isochrones{};
    /// The colours that the cells of -1 have, row by row; or null.
    std::shared_ptr<const std::vector<QRgb>> backdrop{};
    /// The other layers, from the bottom up. The picture's own cells lie on the first `sheetsBelow` of them.
    std::vector<Sheet> sheets{};
    std::size_t sheetsBelow = 0;
    double opacity = 1;

    static constexpr QRgb frontColour = 0xFFFF2400;

    [[nodiscard]] QRgb colourAt(RowColumn cell) const;
    /// Writes the colourAt() of every cell into `colours`, row by row.
    void colourAll(QRgb* colours) const;
    /// The keys for the legend: one for each sheet, and then one for the front.
    [[nodiscard]] std::vector<Key> keys() const;
    /// Takes back the keys from keys(), after a figure has widened their scales.
    void takeKeys(std::span<const Key> keys);
    /// An image of a part of the plane. `part` is in the lattice's units.
    [[nodiscard]] QImage sampled(const QRectF& part, QSize pixels) const;

    /// Paints the cells: as shapes if they are few, and as an image if they are many.
    void paintCells(QPainter& painter, const QTransform& toArea, const QRectF& area) const;
    [[nodiscard]] bool hasOverlays(const QTransform& toArea) const;
    [[nodiscard]] bool hasLines() const;
    /// Paints the contours, borders, arrows and shapes.
    void paintLines(QPainter& painter, const QTransform& toArea, const QRectF& area) const;
    /// Paints what paintLines() does, the marks of a map and, where there is room, the values.
    void paintOverlays(QPainter& painter, const QTransform& toArea, const QRectF& area) const;
};

/// A frame's values as a grid, slice after slice. The cells of a graph have a row each.
std::string frameAsCsv(const recording::Frame& frame);

}  // namespace tessera::viz
