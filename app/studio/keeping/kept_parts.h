#pragma once

#include "app/studio/bus/event_bus.h"

class QDockWidget;

// Keeps parts of the window with the model.
namespace tessera::studio {

/// Saves and restores a dock's controls, and whether it is open, under the dock's name.
void keepControls(EventBus& bus, QDockWidget& dock);
/// Saves and restores the selected cell.
void keepSelection(EventBus& bus, QObject& owner);

}  // namespace tessera::studio
