#pragma once

#include "engine/model/reading/load_context.h"

namespace tessera::model {

// Reads the keys of a cell model whose lattice is a graph.

/// Reads the graph from its files, or as a saved run has recorded it. Returns null after an error.
std::shared_ptr<const CellGraph> readCellGraph(const language::Section& section, const LoadContext& context);

/// Adds a port for each field of a scenario's state.
void addStatePorts(CellSpaceModel& space);
/// Makes each of the graph's fields the initial value of the port or variable of its name, or else an attribute.
void useFields(const language::Section& section, const LoadContext& context, CellSpaceModel& space);

}  // namespace tessera::model
