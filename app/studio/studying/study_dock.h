#pragma once

#include "app/studio/bus/event_bus.h"

class QDockWidget;

// The panel in which the user sets up a study of the model, runs it and sees its findings.
namespace tessera::studio {

QDockWidget* makeStudyDock(EventBus& bus);

}  // namespace tessera::studio
