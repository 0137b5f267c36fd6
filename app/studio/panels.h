#pragma once

#include "app/studio/event_bus.h"

class QAction;
class QDockWidget;
class QMenu;
class QStatusBar;
class QToolBar;
class QWidget;

// The widgets of editor/ and viz/ know nothing of the bus. Each function here makes one and connects it.
namespace tessera::studio {

/// The first view is number 1.
QDockWidget* makeViewDock(EventBus& bus, int number);
/// Zoom and Fit, for the view that was used last.
void addViewActions(QMenu& viewMenu, QWidget& window);
/// Reads and edits the palette that all views share.
void addPaletteActions(EventBus& bus, QMenu& viewMenu, QWidget& window);
QDockWidget* makeChartDock(EventBus& bus, QMenu& viewMenu);
QDockWidget* makeGrafCellDock(EventBus& bus);
QDockWidget* makeSeriesDock(EventBus& bus);
QDockWidget* makeComparisonDock(EventBus& bus);
QToolBar* makeTimeline(EventBus& bus, QMenu& runMenu);
QAction* addExportAction(EventBus& bus, QMenu& fileMenu, QWidget& window);
QDockWidget* makeProblemsDock(EventBus& bus, QMenu& viewMenu);
/// Shows the state, the time and the progress of the run.
void fillStatusBar(EventBus& bus, QStatusBar& bar);

/// Asks the user before any plugin is loaded.
void askAboutPlugins(EventBus& bus, QWidget& window);

/// A dock that can be moved and closed.
QDockWidget* makeDock(const QString& name, const QString& title, QWidget* content);
/// False once it is closed, but true while it is only behind another tab.
bool isOpen(const QDockWidget& dock);
/// Calls `changed` whenever the dock is opened or closed.
void watchOpenness(QDockWidget& dock, const std::function<void()>& changed);

}  // namespace tessera::studio
