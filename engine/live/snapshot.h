#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "engine/analysis/debugging/breakpoints.h"
#include "engine/analysis/debugging/explanation.h"
#include "engine/analysis/frames/tracker.h"
#include "engine/language/diagnostic.h"

namespace tessera::live {

enum class RunState : std::uint8_t {
    NoModel,
    Loading,
    /// The model has errors.
    Broken,
    /// The run is at its initial values, and has not played yet.
    Ready,
    Running,
    Paused,
    /// Nothing is left to happen by the stop time.
    Finished,
    Failed,
    /// A saved run or a log is open, not a model.
    Recorded,
};

/// How fast a run may go. With neither limit, it goes as fast as it can.
struct Pace {
    std::optional<double> simulatedSecondsPerSecond;
    std::optional<double> instantsPerSecond;
};

/// A run's report to the window at one moment: its state, and the cell values and time series to show. It never changes
/// once published.
struct Snapshot {
    /// The number of the run, so that a late snapshot of an earlier run can be told apart.
    std::uint64_t run = 0;
    /// The number of the last order that was obeyed.
    std::uint64_t command = 0;
    RunState state = RunState::NoModel;
    /// How far the run has got, and the time that the frames show.
    Time reached;
    Time time;
    /// The time that the frames are held at; nothing if they move on with the run.
    std::optional<Time> cursor;
    /// True if nothing more would happen, whatever the stop time.
    bool exhausted = false;
    std::uint64_t outputs = 0;
    std::uint64_t rounds = 0;
    /// The last round's number within its instant, from 1, if more are to come in that instant.
    std::optional<std::uint32_t> round;
    /// True while the run hurries to a time, as when it goes back to where it was before a parameter changed.
    bool rushing = false;
    /// All that the user has done to the run.
    std::vector<simulation::Intervention> interventions;

    /// The firing counts of the rules, as Simulation::firingCounts gives them; empty before the first round.
    std::vector<std::uint64_t> firings;
    /// The last breakpoint that has stopped the run.
    std::optional<analysis::BreakpointHit> hit;
    /// The answer to the question of the last Ask order; null until it is ready.
    std::shared_ptr<const analysis::Explanation> explanation;
    std::vector<std::shared_ptr<const recording::Frame>> frames;
    std::vector<std::shared_ptr<const analysis::Traces>> traces;
    /// True if no frame or trace is still catching up.
    bool settled = false;
    /// True while a saved run is played in the background, to compare it with its digests and to quicken seeking.
    bool indexing = false;
    /// True if the frames and series are coarser than the run's, because the link to it is slow.
    bool thinned = false;
    /// True if the link to the run has broken, and this is the run's last known state.
    bool lost = false;

    /// All warnings of the run so far, and the error that ended it.
    std::vector<language::Diagnostic> diagnostics;

    /// The frame of a layer, or null if there is none yet.
    [[nodiscard]] std::shared_ptr<const recording::Frame> frameOf(const recording::Layer& layer) const {
        const auto found = std::ranges::find(frames, layer, &recording::Frame::layer);
        return found != frames.end() ? *found : nullptr;
    }
    [[nodiscard]] std::shared_ptr<const analysis::Traces> tracesOf(const analysis::Probe& probe) const {
        const auto found = std::ranges::find(traces, probe, &analysis::Traces::probe);
        return found != traces.end() ? *found : nullptr;
    }
};

}  // namespace tessera::live
