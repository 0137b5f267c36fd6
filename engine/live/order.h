#pragma once

#include <variant>

#include "engine/live/snapshot.h"

// The commands, called orders, with which the window controls a run.
namespace tessera::live {

/// What can be asked of a live run. Orders are plain data, so that they can travel to another machine.
namespace order {

/// Lets the run go on at its pace.
struct Play {};
/// Halts the run where it is.
struct Pause {};
/// Plays all the rounds of the next instant.
struct Step {};
/// Plays only the next round, which may be just a part of an instant.
struct StepRound {};

/// Goes to a time as fast as it can, and then plays on or pauses.
struct Rush {
    Time time;
    bool thenPlay = false;
};

/// Applies the user's changes to the run within a millisecond of its time, and steps there if it is paused.
struct Intervene {
    std::vector<simulation::Intervention> interventions;
};

/// Asks why a cell has its value, or withdraws the question.
struct Ask {
    std::optional<analysis::Question> question;
};

/// Sets the simulated time at which the run stops.
struct SetStop {
    Time stop;
};

/// Chooses the simulated time to show. Without a time, the frames move on with the run.
struct SetCursor {
    std::optional<Time> time;
};

/// Shows the instant after the one on screen, or the one before.
struct StepCursor {
    bool forwards = true;
};

/// Says which cell values and time series the snapshots should carry. What the run does not have gives nothing.
struct Want {
    std::vector<recording::Layer> layers;
    std::vector<analysis::Probe> probes;
};

}  // namespace order

/// Any one order. The index of each alternative is part of the remote protocol.
using Order = std::variant<order::Play, order::Pause, order::Step, order::StepRound, order::Rush, order::Intervene,
                           analysis::Breakpoints, order::Ask, order::SetStop, Pace, order::SetCursor, order::StepCursor,
                           order::Want>;

}  // namespace tessera::live
