#pragma once

#include "engine/formats/graphs/edge_list.h"
#include "engine/formats/graphs/json_file.h"

// Reads Cadmium's scenarios as graphs.

namespace tessera::formats {

/// Reads a Cadmium scenario, asymmetric or grid, into an empty graph. Throws FileError.
void readScenario(const JsonFile& file, CellGraph& graph, EdgeList& edges, language::Diagnostics& diagnostics);

}  // namespace tessera::formats
