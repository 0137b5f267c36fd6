#pragma once

#include "app/studio/bus/event_bus.h"

class QDockWidget;

// The panel with the diagram of a model's couplings and state graphs.
namespace tessera::studio {

QDockWidget* makeStructureDock(EventBus& bus);

}  // namespace tessera::studio
