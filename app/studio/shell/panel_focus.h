#pragma once

#include <vector>

class QDockWidget;
class QMainWindow;
class QMenu;
class QWidget;

// Moves the keyboard's focus between the parts of the window.
namespace tessera::studio {

/// Brings a panel to the front, and gives the keyboard focus to its main control, or else to its first.
void focusOn(QWidget& panel);

/// Adds menu entries that move the focus to the next or previous panel, to the editor by Ctrl+1, and to the `numbered`
/// docks by Ctrl+2 and on. Clicking a dock's tab then gives it the focus too.
void addFocusActions(QMenu& viewMenu, QMainWindow& window, const std::vector<QDockWidget*>& numbered);

}  // namespace tessera::studio
