#pragma once

#include "app/studio/bus/event_bus.h"

class QString;
class QWidget;

// Gets the user's consent before a model's plugins, which are native code, are loaded.
namespace tessera::studio {

/// Asks the user whether native code may be used. `what` says which code, and what would be done with it.
bool trustsNativeCode(QWidget& window, const QString& title, const QString& what);

/// Asks the user before any plugin is loaded.
void askAboutPlugins(EventBus& bus, QWidget& window);

}  // namespace tessera::studio
