#pragma once

#include "app/studio/bus/event_bus.h"

namespace tessera::viz {
class ViewControls;
}

// Ties the list of colours above a view to the colours of the ports.
namespace tessera::studio {

/// The view gets the colours of each port, and reports the user's choices. What it shows is kept with the model under
/// the name of its dock. Call this after keepControls, so that the view has its port back before its colours.
void linkColours(EventBus& bus, viz::ViewControls& controls, const QString& dock);

}  // namespace tessera::studio
