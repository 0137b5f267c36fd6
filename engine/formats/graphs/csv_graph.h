#pragma once

#include "engine/formats/graphs/edge_list.h"
#include "engine/formats/graphs/graph_request.h"
#include "engine/language/diagnostic.h"

namespace tessera::formats {

// Reads the cells and the edges of a graph from CSV tables. Failures throw FileError.

/// The names, the columns of numbers as fields and, from columns such as `x` and `y` or `lon` and `lat`, the places.
void readCellTable(const GraphRequest::File& file, CellGraph& graph, language::Diagnostics& diagnostics);

/// A graph without cells gets those that the edges name.
void readEdgeTable(const GraphRequest& request, CellGraph& graph, EdgeList& edges);

}  // namespace tessera::formats
