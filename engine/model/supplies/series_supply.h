#pragma once

#include "engine/formats/tables/time_column.h"
#include "engine/language/linked_modules.h"
#include "engine/model/reading/load_context.h"

// Takes the values of an input over time from a column of a table.
namespace tessera::model {

/// Gives the space the series that holds an input's values, in the input's unit, and a supply that describes it. Throws
/// DiagnosticError.
void supplySeries(const language::BoundInput& bound, const formats::CsvTable& table, const formats::TimeColumn& times,
                  const LoadContext& context, CellSpaceModel& space);

}  // namespace tessera::model
