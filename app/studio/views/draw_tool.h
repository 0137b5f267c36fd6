// The pen, with which a user draws shapes over the map.
#pragma once

#include "app/studio/bus/event_bus.h"

class QAction;

namespace tessera::viz {
class ViewPanel;
}

namespace tessera::studio {

/// Gives a view the tool that draws shapes over the inputs of a model's modules. It and the brush turn each other off.
void addDrawTool(EventBus& bus, viz::ViewPanel& view, QAction& brush);

}  // namespace tessera::studio
