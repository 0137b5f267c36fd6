#pragma once

#include "engine/base/geometry/cell_graph.h"
#include "engine/formats/graphs/graph_request.h"
#include "engine/language/diagnostic.h"

// Reads the files that a model names into a CellGraph.

namespace tessera::formats {

/// Reads the files of a graph, which are told apart by their content, and finds its edges. A mistake in a line of a
/// file throws DiagnosticError, and any other FileError.
std::shared_ptr<CellGraph> readGraph(const GraphRequest& request, language::Diagnostics& diagnostics);

/// Finds the places for a graph that has only names. Returns the scenario in the file, or else that graph with the
/// file's shapes. Throws as readGraph() does.
std::shared_ptr<CellGraph> placedBy(const std::filesystem::path& path, std::shared_ptr<CellGraph> named);

/// True if the file's extension is that of a scenario, polygons or points.
bool isCellsName(const std::filesystem::path& path);

}  // namespace tessera::formats
