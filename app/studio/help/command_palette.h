#pragma once

class QMainWindow;
class QMenu;

// Finds a command by its words.
namespace tessera::studio {

/// Adds the entry of a menu that lists all commands of the window's menus, for the user to type a part of one.
void addCommandPalette(QMenu& helpMenu, QMainWindow& window);

}  // namespace tessera::studio
