#pragma once

#include "app/studio/event_bus.h"

class QDockWidget;
class QMenu;
class QStatusBar;
class QWidget;

// The widgets of editor/ and viz/ know nothing of the bus. Each function here makes one and connects it.
namespace tessera::studio {

QDockWidget* makeViewDock(EventBus& bus, QMenu& viewMenu);
QDockWidget* makeChartDock(EventBus& bus, QMenu& viewMenu);
QDockWidget* makeProblemsDock(EventBus& bus, QMenu& viewMenu);
/// Shows the state, the time and the progress of the run.
void fillStatusBar(EventBus& bus, QStatusBar& bar);

/// Asks the user before any plugin is loaded.
void askAboutPlugins(EventBus& bus, QWidget& window);

/// A dock that can be moved and closed.
QDockWidget* makeDock(const QString& name, const QString& title, QWidget* content);

}  // namespace tessera::studio
