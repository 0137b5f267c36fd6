#pragma once

#include "app/studio/bus/event_bus.h"

class QMenu;
class QWidget;

// The menu entry and dialog for a new model on the user's own rasters.
namespace tessera::studio {

void addLandscapeAction(EventBus& bus, QMenu& fileMenu, QWidget& parent);

}  // namespace tessera::studio
