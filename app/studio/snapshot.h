#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/language/diagnostic.h"
#include "engine/recording/frame.h"
#include "engine/recording/series.h"

namespace tessera::studio {

enum class RunState : std::uint8_t {
    NoModel,
    Loading,
    /// The model has errors.
    Broken,
    /// At the initial values.
    Ready,
    Running,
    Paused,
    /// Nothing is left to happen by the stop time.
    Finished,
    Failed,
};

/// How fast a run may go. With neither limit, it goes as fast as it can.
struct Pace {
    std::optional<double> simulatedSecondsPerSecond;
    std::optional<double> instantsPerSecond;
};

/// What the simulation thread tells the window. It never changes once published.
struct Snapshot {
    /// Counts the runs, so that a late snapshot of an earlier one can be told apart.
    std::uint64_t run = 0;
    RunState state = RunState::NoModel;
    Time time;
    /// Nothing more would happen, whatever the stop time.
    bool exhausted = false;
    std::uint64_t outputs = 0;
    std::shared_ptr<const recording::Frame> frame;

    std::optional<recording::CellPort> cell;
    recording::Series series;
    /// The cell's past is still being replayed, and the series has only its beginning.
    bool replaying = false;

    /// All warnings of the run so far, and the error that ended it.
    std::vector<language::Diagnostic> diagnostics;
};

}  // namespace tessera::studio
