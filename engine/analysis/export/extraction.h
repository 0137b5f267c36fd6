#pragma once

#include "engine/analysis/measures/selection.h"
#include "engine/base/system/output_file.h"

// Exports the values of cells over time as a table.
namespace tessera::analysis {

/// Writes the selected cells as CSV: a column each, and a row for each instant at which one of them emits, or for
/// every `interval`. Throws SettingError.
void extract(recording::Playback& playback, const Selection& selection, Time from, std::optional<Time> interval,
             OutputFile& out);

/// The same with a column for each named state of the port, which holds the number of selected cells in that state.
void extractCounts(recording::Playback& playback, const Selection& selection, Time from, std::optional<Time> interval,
                   OutputFile& out);

}  // namespace tessera::analysis
