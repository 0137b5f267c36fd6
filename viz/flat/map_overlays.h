#pragma once

#include <QRect>
#include <QTransform>

#include "engine/recording/playback/playback.h"
#include "viz/colours/legend_stack.h"

class QPainter;
class QPainterPath;

namespace tessera::viz {

/// The times of a front, for the labels of its isochrones.
struct FrontClock {
    /// The seconds in one unit of the front's port.
    double seconds = 60;
    /// The calendar date of time 0, if the model has one.
    std::optional<Time> date{};

    /// The label of an arrival time, such as `3 h` or `3 h, 1 Jul 17:00`.
    [[nodiscard]] QString labelOf(double value) const;
};

// Each of these paints over a plane of cells. `toArea` maps the lattice's units to the painter's.

/// The lines at which a front stood at some levels, within these cells, with a label for each that has room.
void paintIsochrones(QPainter& painter, const QTransform& toArea, const QRectF& area, const recording::Frame& frame,
                     const std::vector<double>& levels, const QRect& cells, const FrontClock& clock);

/// Paints lines of equal value, as paintIsochrones() does for a front.
void paintContours(QPainter& painter, const QTransform& toArea, const QRectF& area, const recording::Frame& frame,
                   const std::vector<double>& levels, const QRect& cells, const QColor& ink);

/// Paints shapes as lines, and a shape of one point as a ring. Where points crowd together, only some get a ring.
void paintShapes(QPainter& painter, const QTransform& toArea, const QList<QPolygonF>& shapes, const Key& key);

/// Strokes a path with a halo, so that it shows on any colour.
void strokeWithHalo(QPainter& painter, const QPainterPath& path, const QColor& colour, double width);

}  // namespace tessera::viz
