#pragma once

#include "app/studio/bus/event_bus.h"

class QAction;

namespace tessera::viz {
class ViewPanel;
}

// Gives a view the bar with which the user makes a measure of its port, over all cells or over a drawn region.
namespace tessera::studio {

/// The bar and the brush take the view's strokes in turn.
void addMeasureTool(EventBus& bus, viz::ViewPanel& view, QAction& brush);

}  // namespace tessera::studio
