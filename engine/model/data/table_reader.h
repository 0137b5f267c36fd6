#pragma once

#include "engine/model/reading/load_context.h"

// Reads the CSV files that the keys `table` and `series` name.

namespace tessera::model {

/// Sets the tables of a space that has its arithmetic. A table that cannot be read is reported, and has no columns.
void readTables(const language::Section& section, const LoadContext& context, CellSpaceModel& space);

/// True for `series : NAME { expression }`. Such a table gets its rows when the rules are compiled.
bool isComputedSeries(const language::Entry& entry);

}  // namespace tessera::model
