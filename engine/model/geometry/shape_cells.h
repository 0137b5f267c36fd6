#pragma once

#include "engine/formats/maps/features.h"
#include "engine/model/cell_space_model.h"

// Finds the cells under points, lines and polygons, on any lattice.
namespace tessera::model {

/// For each cell of a plane, the value of the last shape that has it, or `?`.
///
/// A point has the cell that it lies in. A line has the cells that it passes through, each of which shares an edge with
/// the next. A polygon has the cells whose centres it holds; if it holds none, or with `touched`, also those of its
/// outline. In a graph, a point has the nearest cell. Throws FileError for a line in a graph.
std::vector<double> cellsUnder(std::span<const formats::Feature> shapes, bool touched, const CellSpaceModel& space);

/// The cells that have a value, in all planes.
std::vector<Box> boxesOf(std::span<const double> plane, const CellSpaceModel& space);

}  // namespace tessera::model
