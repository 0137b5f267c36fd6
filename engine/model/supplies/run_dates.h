#pragma once

#include "engine/formats/tables/timeline.h"
#include "engine/model/reading/load_context.h"

// Puts the dates of several files onto the one clock of a run.
namespace tessera::model {

/// Reads the key `start`.
void readStart(const language::Section& section, const LoadContext& context, CellSpaceModel& space);

/// Turns the times of amounts into the bounds of their intervals, which adds one time. The first or last interval,
/// which no other time bounds, is as long as the one beside it. With `ending`, each time is the end of its interval.
void boundIntervals(formats::Timeline& line, bool ending);

/// Makes the times count from the start of the run, and drops those whose intervals are over by then. Returns how many
/// it dropped. `file` is where warnings about the data point.
std::size_t placeInRun(formats::Timeline& line, language::Span file, const LoadContext& context, CellSpaceModel& space);

/// Gives a supply the date and the length of data at these times. The last of them lasts as long as the one before,
/// unless it only ends an interval.
void noteTimes(const formats::Timeline& line, bool areBounds, Supply& supply);

}  // namespace tessera::model
