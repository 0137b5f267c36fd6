#pragma once

#include "engine/base/geometry/cell_graph.h"

namespace tessera::formats {

// Puts the cells of a graph on the earth, or on a plane.

/// A point of the WGS 84 ellipsoid, from its longitude and latitude in degrees.
CellPlaces::Position onEllipsoid(Point degrees);

/// Adds a cell of a Cadmium grid that fills `grid`. As in a cell space, the first coordinate is the row. Further planes
/// are drawn side by side.
void addGridCell(const Coordinates& cell, const Box& grid, CellGraph& graph);

/// Places the cells by their fields `lon` and `lat`, or `x` and `y`, if all cells have them.
void placeByFields(CellGraph& graph);

}  // namespace tessera::formats
