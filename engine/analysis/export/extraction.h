#pragma once

#include <functional>

#include "engine/analysis/measures/selection.h"
#include "engine/base/system/output_file.h"

// Exports the values of cells over time as a table.
namespace tessera::analysis {

/// Writes the selected cells as CSV: a column each, and a row for each instant at which one of them emits, or for
/// every `interval`. Throws SettingError.
void extract(recording::Playback& playback, const Selection& selection, Time from, std::optional<Time> interval,
             OutputFile& out);

/// Like extract(), but with a column for each named state of the port, which holds the number of selected cells in that
/// state.
void extractCounts(recording::Playback& playback, const Selection& selection, Time from, std::optional<Time> interval,
                   OutputFile& out);

/// The measures that a user asks for.
struct MeasureChoice {
    /// Each entry is a name or, to add a measure to the run, `NAME { expression }`. An empty list means all measures.
    explicit MeasureChoice(const std::vector<std::string>& written);
    /// The indices of the chosen measures among the playback's measures. Throws SettingError.
    [[nodiscard]] std::vector<std::size_t> placesIn(const recording::Playback& playback) const;

    std::vector<std::string> names;
    /// The definitions of the measures to add, to be passed to RunOrigin::openWith.
    std::vector<std::string> added;
};

/// Calls `visit(time, values)` with some measures: for every `interval`, or else at the start, at each instant at which
/// one of them changes, and at the end if one has changed by then.
void forEachMeasureRow(recording::Playback& playback, std::span<const std::size_t> measures, Time from,
                       std::optional<Time> interval, const std::function<void(Time, std::span<const double>)>& visit);

/// Writes the rows of forEachMeasureRow() as CSV.
void extractMeasures(recording::Playback& playback, const MeasureChoice& choice, Time from,
                     std::optional<Time> interval, OutputFile& out);

}  // namespace tessera::analysis
