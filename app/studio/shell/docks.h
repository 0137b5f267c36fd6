#pragma once

#include <functional>

class QDockWidget;
class QString;
class QWidget;

// Makes the window's movable panels (docks), and tells whether they are open.
namespace tessera::studio {

/// A dock that can be moved and closed.
QDockWidget* makeDock(const QString& name, const QString& title, QWidget* content);
/// Whether the dock is open. A dock that is only behind another tab counts as open.
bool isOpen(const QDockWidget& dock);
/// Whether the dock is open and not behind another tab.
bool isInFront(const QDockWidget& dock);
/// Calls `changed` whenever the dock is opened or closed.
void watchOpenness(QDockWidget& dock, const std::function<void()>& changed);

}  // namespace tessera::studio
