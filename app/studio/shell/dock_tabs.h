#pragma once

class QMainWindow;

// Lets the tabs of the window's panels stand in for their title bars.
namespace tessera::studio {

/// Makes a panel's tab its title: a panel that shares its place with others has no title bar, and its tab closes it and
/// drags it.
void useTabsAsTitles(QMainWindow& window);

}  // namespace tessera::studio
