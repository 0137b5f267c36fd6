#pragma once

#include "app/studio/bus/event_bus.h"

class QDockWidget;
class QMenu;
class QWidget;

// The panels that show a cell space in 2D or 3D, and their menu entries.
namespace tessera::studio {

/// Makes the dock of a view. Views are numbered from 1.
QDockWidget* makeViewDock(EventBus& bus, int number);
/// Adds the Zoom and Fit actions, which act on the view that was used last.
void addViewActions(QMenu& viewMenu, QWidget& window);

}  // namespace tessera::studio
