#pragma once

#include "app/studio/bus/event_bus.h"
#include "engine/simulation/flags/run_flags.h"

class QWidget;

// Keeps a model's run settings from one session to the next.
namespace tessera::studio {

/// Reads the model's .run file, and writes the user's changes back to it.
void keepRunSettings(EventBus& bus, QWidget& window);

/// In the window, quantized cells step by their rules' delays unless the flags say otherwise.
simulation::RunFlags withUsualSteps(simulation::RunFlags flags);

}  // namespace tessera::studio
