#pragma once

#include <variant>

#include "engine/live/snapshot.h"

namespace tessera::live {

/// What can be asked of a live run. Orders are plain data, so that they can travel to another machine.
namespace order {

struct Play {};
struct Pause {};
/// Plays all the rounds of the next instant.
struct Step {};
struct StepRound {};

/// Goes to a time as fast as it can, and then plays on or pauses.
struct Rush {
    Time time;
    bool thenPlay = false;
};

/// Applies them within a millisecond of the run's time, and steps there if it is paused.
struct Intervene {
    std::vector<simulation::Intervention> interventions;
};

struct Ask {
    std::optional<analysis::Question> question;
};

struct SetStop {
    Time stop;
};

/// Without a time, the frames move on with the run.
struct SetCursor {
    std::optional<Time> time;
};

struct StepCursor {
    bool forwards = true;
};

/// What the run does not have gives nothing.
struct Want {
    std::vector<recording::Layer> layers;
    std::vector<analysis::Probe> probes;
};

}  // namespace order

/// The position of each is part of the remote protocol.
using Order = std::variant<order::Play, order::Pause, order::Step, order::StepRound, order::Rush, order::Intervene,
                           analysis::Breakpoints, order::Ask, order::SetStop, Pace, order::SetCursor, order::StepCursor,
                           order::Want>;

}  // namespace tessera::live
