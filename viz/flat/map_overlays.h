#pragma once

#include <QRect>
#include <QTransform>

#include "engine/recording/playback/playback.h"

class QPainter;

namespace tessera::viz {

/// The times of a front, for the labels of its isochrones.
struct FrontClock {
    /// In one unit of the front's port.
    double seconds = 60;
    /// Of time 0.
    std::optional<Time> date{};

    /// Such as `3 h`, or `3 h, 1 Jul 17:00`.
    [[nodiscard]] QString labelOf(double value) const;
};

// Each of these paints over a plane of cells. `toArea` maps the lattice's units to the painter's.

/// The lines at which a front stood at some levels, within these cells, with a label for each that has room.
void paintIsochrones(QPainter& painter, const QTransform& toArea, const QRectF& area, const recording::Frame& frame,
                     const std::vector<double>& levels, const QRect& cells, const FrontClock& clock);

/// Arrows at even distances, of which the longest is named in the upper right corner. `caption` is the label and the
/// unit of the vector.
void paintArrows(QPainter& painter, const QTransform& toArea, const QRectF& area, const recording::Frame& east,
                 const recording::Frame& north, const Caption& caption);

/// A ring at each place. Of places that crowd together, only some get one.
void paintMarks(QPainter& painter, const QTransform& toArea, const QList<QPointF>& places);

}  // namespace tessera::viz
