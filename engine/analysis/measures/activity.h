#pragma once

#include "engine/analysis/measures/selection.h"

// Measures how much cells change over a run, which predicts what a quantum would save.
namespace tessera::analysis {

/// How much one cell has changed, and how often it has emitted, over a run.
struct CellActivity {
    recording::CellPort where;
    /// The total variation of the value. Divided by a quantum, it predicts the cell's outputs.
    double activity = 0;
    /// The number of instants, after the first, at which the cell emitted.
    std::uint64_t outputs = 0;
    double least = undefined;
    double greatest = undefined;
};

/// Plays a whole run, and measures each selected cell.
std::vector<CellActivity> measureActivity(recording::Playback& playback, const Selection& selection);

}  // namespace tessera::analysis
