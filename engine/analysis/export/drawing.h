#pragma once

#include "engine/analysis/measures/selection.h"
#include "engine/base/system/output_file.h"
#include "engine/base/value_text.h"

// Prints the states of a cell space as grids of text, like CD++'s drawlog.
namespace tessera::analysis {

/// Which cells and times to print as text, and in what layout.
struct DrawSettings {
    Selection selection;
    Time from;
    std::optional<Time> interval;
    NumberFormat format{10, 3};
    bool blankZeros = false;
    /// For a space of three dimensions, the only plane to print, counted from 0.
    std::optional<int> plane;
    /// If set, only the rows are printed, with no title or frame.
    bool bare = false;
};

/// Writes frames as CD++'s drawlog does. Throws SettingError.
void draw(recording::Playback& playback, const DrawSettings& settings, OutputFile& out);

}  // namespace tessera::analysis
