#pragma once

#include "engine/formats/maps/features.h"
#include "engine/language/module.h"
#include "engine/model/cell_space_model.h"

// Finds the cells under points, lines and polygons, on any lattice.
namespace tessera::model {

/// For each cell of a plane, the value of the last shape that covers it, or `?`.
///
/// A point covers the cell that it lies in. A line covers the cells that it passes through, each of which shares an
/// edge with the next. A polygon covers the cells whose centres it holds; if it holds none, or with `touched`, also the
/// cells of its outline. In a graph, a point covers the nearest cell. Throws FileError for a line in a graph.
std::vector<double> cellsUnder(std::span<const formats::Feature> shapes, bool touched, const CellSpaceModel& space);

/// The cells under shapes for an input of a module, whose `data` may have cells share the value of a shape, or link the
/// ends of a line.
std::vector<double> cellsUnder(std::span<const formats::Feature> shapes, bool touched, const CellSpaceModel& space,
                               const language::InputData& data);

/// Boxes around the cells that have a value in `plane`, extended through all planes.
std::vector<Box> boxesOf(std::span<const double> plane, const CellSpaceModel& space);

}  // namespace tessera::model
