#pragma once

#include "app/studio/bus/event_bus.h"

class QMenu;
class QWidget;

// The menu entries for palettes, which give ranges of cell values their colours.
namespace tessera::studio {

/// Keeps the colours of each port, and reads and edits their palettes. Call it before the views are made, so that
/// they get a model's colours before their own state.
void addPaletteActions(EventBus& bus, QMenu& viewMenu, QWidget& window);

}  // namespace tessera::studio
