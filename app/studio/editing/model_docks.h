#pragma once

#include "app/studio/bus/event_bus.h"

class QDockWidget;

// The panels that show a model's outline, neighbourhood, structure and parameters.
namespace tessera::studio {

QDockWidget* makeOutlineDock(EventBus& bus);
QDockWidget* makeNeighbourhoodDock(EventBus& bus);

QDockWidget* makeParametersDock(EventBus& bus);

}  // namespace tessera::studio
