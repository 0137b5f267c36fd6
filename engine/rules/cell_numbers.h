#pragma once

#include "engine/rules/environment.h"

// Finds the cells that rules compute, by an offset or by a place on the map.
namespace tessera::rules {

/// The cell at some coordinates, which wrap around a wrapped border. Nothing if they lie beyond an open border.
std::optional<CellIndex> cellWith(Coordinates coordinates, const model::CellSpaceModel& space);

/// Evaluates `cellNumber`, `cellOffset`, `cellAway` or `cellAt`. `operands` has a row of batchSize values for each
/// argument, and the results replace the first.
void findCellNumbers(const language::Function& function, const Environment& environment, Cells cells, double* operands);

}  // namespace tessera::rules
