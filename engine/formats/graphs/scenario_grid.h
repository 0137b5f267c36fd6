#pragma once

#include "engine/base/geometry/shape.h"
#include "engine/formats/graphs/scenario_entry.h"

// Reads the cells and the neighbourhoods of Cadmium's grids.

namespace tessera::formats {

/// Gives a graph the cells, the places and the edges of a Cadmium grid. `entries` has `default` first. Returns the
/// index of each cell's entry. Throws FileError.
std::vector<std::uint32_t> readScenarioGrid(const JsonFile& file, const nlohmann::json& scenario,
                                            std::span<const ScenarioEntry> entries, CellGraph& graph, EdgeList& edges,
                                            language::Diagnostics& diagnostics);

}  // namespace tessera::formats
