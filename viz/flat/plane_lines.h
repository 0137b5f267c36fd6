#pragma once

#include <QLineF>
#include <QList>
#include <QRect>

#include "engine/analysis/measures/contours.h"

// Computes the contours and borders that are drawn over a plane of cells, in the lattice's units.
namespace tessera::viz {

/// The cells to trace contours through. In a large range, only every n-th row and column is used.
analysis::ContourCells contourCellsOf(const QRect& cells);

/// The edges between cells of different values.
QList<QLineF> borderLines(const recording::Frame& frame);

}  // namespace tessera::viz
