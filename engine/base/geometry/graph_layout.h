#pragma once

#include "engine/base/geometry/cell_graph.h"

// Finds places for the cells of a network that has no coordinates.

namespace tessera {

/// Places for the cells of a network without coordinates, with neighbours near each other. The same graph always gets
/// the same places.
std::vector<Point> layOut(const CellGraph& graph);

}  // namespace tessera
