#pragma once

#include "engine/base/geometry/cell_graph.h"
#include "engine/formats/graphs/graph_request.h"
#include "engine/language/diagnostic.h"

// The way from the files that a model names to a CellGraph.

namespace tessera::formats {

/// Reads the files of a graph, which are told apart by their content, and finds its edges. A mistake in a line of a
/// file throws DiagnosticError, and any other FileError.
std::shared_ptr<CellGraph> readGraph(const GraphRequest& request, language::Diagnostics& diagnostics);

/// For a graph that has only names: the scenario in a file, or else that graph with the file's shapes. Throws as above.
std::shared_ptr<CellGraph> placedBy(const std::filesystem::path& path, std::shared_ptr<CellGraph> named);

/// True for a scenario, polygons or points, by the ending of the name.
bool isCellsName(const std::filesystem::path& path);

}  // namespace tessera::formats
