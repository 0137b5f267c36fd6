#include <fstream>
#include <sstream>

#include <QDockWidget>
#include <QMenu>
#include <QSettings>

#include "app/studio/shell/start_guard.h"
#include "tests/fuzz/harness.h"
#include "tests/fuzz/window/targets.h"
#include "tests/fuzz/window/unattended_window.h"

namespace tessera::test {

void fuzzWindowSettings(std::string_view bytes) {
    startAsNewUser();
    const std::filesystem::path file = QSettings().fileName().toStdString();
    create_directories(file.parent_path());
    std::ofstream(file, std::ios::binary) << bytes;

    const studio::StartGuard guard;
    UnattendedWindow studio;
    studio.paint();
    promise(studio.window.isVisible() && !studio.window.size().isEmpty(), "the window starts");
    // The recent files are read when their menu opens, and the hosts when their dialog does. No host is contacted.
    for (QMenu* menu : studio.window.findChildren<QMenu*>()) {
        emit menu->aboutToShow();
    }
    for (const char* action : {"host", "maximize", "resetLayout"}) {
        studio.press(action);
    }
    promise(studio.window.close(), "the window closes");
}

std::vector<std::string> windowSettingsSeeds() {
    const auto settingsAfter = [](void (*use)(UnattendedWindow&)) {
        startAsNewUser();
        UnattendedWindow studio;
        use(studio);
        studio.paint();
        studio.window.close();
        QSettings().sync();
        std::ostringstream text;
        text << std::ifstream(QSettings().fileName().toStdString()).rdbuf();
        return text.str();
    };
    return {settingsAfter([](UnattendedWindow& studio) { studio.press("splitView"); }),
            settingsAfter([](UnattendedWindow& studio) { studio.window.showMaximized(); }),
            settingsAfter([](UnattendedWindow& studio) { studio.window.showFullScreen(); }),
            settingsAfter(
                [](UnattendedWindow& studio) { studio.window.findChild<QDockWidget*>("view")->setFloating(true); })};
}

}  // namespace tessera::test
