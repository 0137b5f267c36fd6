#pragma once

#include <QTransform>

#include "viz/flat/sheet.h"

class QPainter;

// Draws a field of vectors, such as a wind or a current.
namespace tessera::viz {

/// The length of the longest vector of a sheet, among an even sample of its cells.
double longestOf(const Sheet& sheet);

// The two functions below paint over a plane of cells. `toArea` maps the lattice's units to the painter's.

/// Paints evenly spaced arrows. An arrow as long as the one in the key stands for the end of the key's scale.
void paintArrows(QPainter& painter, const QTransform& toArea, const QRectF& area, const Sheet& sheet);
/// Lines that follow the vectors and keep their distance from each other, each with a head in its middle.
void paintStreamlines(QPainter& painter, const QTransform& toArea, const QRectF& area, const Sheet& sheet);

}  // namespace tessera::viz
