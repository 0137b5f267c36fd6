#pragma once

#include "app/studio/bus/event_bus.h"

class QMainWindow;

// The panel in which the manual is read.
namespace tessera::studio {

/// Shows the manual, at the first mention of a function or key if `name` is one.
void showManual(EventBus& bus, QMainWindow& window, const QString& name);

/// Shows a page of the manual, such as `results.md#heart`.
void showManualPage(EventBus& bus, QMainWindow& window, const QString& page);

}  // namespace tessera::studio
