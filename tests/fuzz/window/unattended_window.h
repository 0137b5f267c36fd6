#pragma once

#include <filesystem>

#include <QTimer>

#include "app/studio/bus/events.h"
#include "app/studio/main_window.h"
#include "app/studio/shell/theme.h"

namespace tessera::test {

/// Starts Qt without a display, if it has not started yet, and takes away all settings and other files of the user.
/// Gives an empty folder.
std::filesystem::path startAsNewUser();

/// The real window with nobody at it. Each dialog that it opens is painted and then cancelled.
class UnattendedWindow {
public:
    UnattendedWindow();

    /// Triggers an action, if that is enabled.
    void press(const char* action);
    /// Opens a model that has no errors, and waits until the panels show its run.
    void open(const std::filesystem::path& model);
    /// Waits until the run rests, and the panels have all that they have asked for.
    void settle();
    /// Lays out and paints the window and its floating panels.
    void paint();

    studio::Theme theme;
    studio::EventBus bus;
    studio::MainWindow window{bus, theme};

private:
    QTimer canceller_;
    bool settled_ = false;
};

}  // namespace tessera::test
