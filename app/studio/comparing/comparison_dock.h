#pragma once

#include "app/studio/bus/event_bus.h"

class QDockWidget;

// The panel that compares runs of one model with different quanta, methods or parameters.
namespace tessera::studio {

QDockWidget* makeComparisonDock(EventBus& bus);

}  // namespace tessera::studio
