#pragma once

#include "viz/flat/map_marks.h"

namespace tessera::viz {

/// How the lattice's units are counted along the edges of a plane: in the map's coordinates, in distances, or in cells.
struct Ruler {
    /// `cellSize` is the width of a cell as in Page::cellSize, such as `15 m`.
    Ruler(const recording::Frame& frame, const std::optional<MapMarks>& map, const QString& cellSize = {});

    /// About `count` round numbers between `from` and `to`.
    [[nodiscard]] std::vector<double> ticks(double from, double to, double count) const;
    [[nodiscard]] static QString textOf(double tick);

    /// The transform from the lattice's units to the numbers on the axes.
    QTransform counts;
    /// The titles of the two axes. They are empty if there is nothing to count.
    std::array<QString, 2> labels;
    /// The width of a cell, in `unit`; 0 if the axes count cells.
    double width;
    QString unit;
};

}  // namespace tessera::viz
