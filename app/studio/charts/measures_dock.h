#pragma once

#include "app/studio/bus/event_bus.h"

class QDockWidget;

// Makes the panel that shows the model's measures as numbers, and charts them with cells and observations.
namespace tessera::studio {

QDockWidget* makeMeasuresDock(EventBus& bus);

}  // namespace tessera::studio
