#pragma once

#include "app/studio/bus/event_bus.h"

namespace tessera::viz {
class StructureView;
}

// Builds coupled models and state graphs by mouse.
namespace tessera::studio {

/// Gives a diagram its bar and its menu, and turns what the user does there into edits of the model's text.
void addStructureEditor(EventBus& bus, viz::StructureView& view);

}  // namespace tessera::studio
