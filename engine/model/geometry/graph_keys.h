#pragma once

#include "engine/model/reading/load_context.h"

namespace tessera::model {

// Reads the keys of a cell model whose lattice is a graph.

/// From its files, or as a saved run has recorded it. Null after an error.
std::shared_ptr<const CellGraph> readCellGraph(const language::Section& section, const LoadContext& context);

/// Adds a port for each field of a scenario's state.
void addStatePorts(CellSpaceModel& space);
/// Makes the graph's fields the initial values of the ports and variables of their names, and the rest attributes.
void useFields(const language::Section& section, const LoadContext& context, CellSpaceModel& space);

}  // namespace tessera::model
