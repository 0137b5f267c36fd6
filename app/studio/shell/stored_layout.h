#pragma once

#include <QByteArray>

class QMainWindow;

namespace tessera::studio {

/// The size and place of the window and of its panels, as the user's settings keep them.
struct StoredLayout {
    /// Gives an empty layout if the settings have none, or a damaged one.
    static StoredLayout read();
    static StoredLayout of(const QMainWindow& window, int views);
    void write() const;
    /// Takes the layout out of the settings. False if they had none.
    static bool forget();

    /// Gives a hidden window its size and place, within its screen. The window is not yet maximized or full screen.
    void placeWindow(QMainWindow& window);
    /// Puts the panels and bars in their places, and maximizes the window if it was maximized. Call it after
    /// placeWindow(), once the window has all its panels and bars.
    void placePanels(QMainWindow& window) const;

    QByteArray geometry{};
    QByteArray panels{};
    /// The number of views of the cells, open or closed.
    int views = 0;
    /// Whether the window is to be maximized or full screen. placeWindow() finds that in the geometry.
    Qt::WindowStates states{};
};

}  // namespace tessera::studio
