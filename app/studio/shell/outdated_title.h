#pragma once

#include <QAction>
#include <QDockWidget>

#include "app/studio/bus/event_bus.h"
#include "app/studio/bus/events.h"

// Marks the panels that show a run which no longer matches the text.
namespace tessera::studio {

inline void markWhenOutdated(EventBus& bus, QDockWidget& dock) {
    bus.follow<RunOutdated>(&dock, [&dock, title = dock.windowTitle()](RunOutdated event) {
        dock.setWindowTitle(event.marked ? QObject::tr("%1 (outdated)").arg(title) : title);
        dock.toggleViewAction()->setText(title);
    });
}

}  // namespace tessera::studio
