#pragma once

#include "engine/base/cell_graph.h"

namespace tessera {

/// Places for the cells of a network without coordinates, with neighbours near each other. One graph always gets the
/// same.
std::vector<Point> layOut(const CellGraph& graph);

}  // namespace tessera
