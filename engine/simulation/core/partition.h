#pragma once

#include <memory>
#include <vector>

#include "engine/base/geometry/cell_graph.h"
#include "engine/base/peers.h"

// Shares the cells of a graph among ranks.

namespace tessera::simulation {

/// The rank that runs each cell of a graph, chosen by METIS so that they share the work evenly and few edges join them.
/// All ranks call it, and get the root's answer.
std::shared_ptr<const std::vector<int>> partition(const CellGraph& graph, Peers& peers);

}  // namespace tessera::simulation
