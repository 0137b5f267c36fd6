#pragma once

#include "app/studio/bus/event_bus.h"

class QAction;

namespace tessera::viz {
class ViewPanel;
}

// Gives a view the bar with which the user makes a measure of its port, over all cells or over a drawn region.
namespace tessera::studio {

/// Adds the bar to a view. Opening the bar turns the brush off, since both use the view's strokes.
void addMeasureTool(EventBus& bus, viz::ViewPanel& view, QAction& brush);

}  // namespace tessera::studio
