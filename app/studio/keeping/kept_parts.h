#pragma once

#include "app/studio/bus/event_bus.h"

class QDockWidget;

// Keeps parts of the window with the model.
namespace tessera::studio {

/// The controls of a dock, and whether it is open, under its name.
void keepControls(EventBus& bus, QDockWidget& dock);
/// The selected cell.
void keepSelection(EventBus& bus, QObject& owner);

}  // namespace tessera::studio
