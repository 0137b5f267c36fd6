#pragma once

#include "engine/formats/graphs/edge_list.h"
#include "engine/formats/graphs/graph_request.h"
#include "engine/language/diagnostic.h"

// Reads the cells and the edges of a graph from CSV files. Failures throw FileError.

namespace tessera::formats {

/// Reads a table in which each row is a cell, and each column of numbers a field.
void readCellTable(const GraphRequest::File& file, CellGraph& graph, language::Diagnostics& diagnostics);

/// Reads a table in which each row is an edge, or a row of an adjacency matrix. A graph without cells gets the cells
/// that the edges name.
void readEdgeTable(const GraphRequest& request, CellGraph& graph, EdgeList& edges, language::Diagnostics& diagnostics);

}  // namespace tessera::formats
