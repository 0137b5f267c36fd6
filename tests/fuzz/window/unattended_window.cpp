#include "tests/fuzz/window/unattended_window.h"

#include <QAction>
#include <QApplication>
#include <QDialog>
#include <QSettings>
#include <QTemporaryDir>

#include "tests/fuzz/harness.h"

namespace tessera::test {

namespace fs = std::filesystem;
using studio::RunState;

namespace {

void startQt(const fs::path& home) {
    for (const char* name : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"}) {
        qputenv(name, (home / name).c_str());
    }
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qunsetenv("DISPLAY");
    qunsetenv("DBUS_SESSION_BUS_ADDRESS");
    // The platform warns of each thing that it cannot do, such as raising a window.
    qputenv("QT_LOGGING_RULES", "*.warning=false");
    static int count = 1;
    static std::string name = "tessera-studio";
    static std::array<char*, 2> arguments{name.data()};
    // Qt does not support destroying the application along with static objects, so it is never destroyed.
    new QApplication(count, arguments.data());
    QApplication::setOrganizationName("tessera");
}

void waitUntil(const std::function<bool()>& condition) {
    while (!condition()) {
        QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
}

}  // namespace

fs::path startAsNewUser() {
    static const QTemporaryDir folder;
    static int users = 0;
    promise(folder.isValid(), "there is a temporary folder");
    const fs::path home = folder.filePath("home").toStdString();
    if (users == 0) {
        startQt(home);
    }
    QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    remove_all(home);
    // Qt caches settings by their file's name, so each simulated user gets another folder.
    fs::path own = home / std::to_string(++users);
    create_directories(own);
    QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, QString::fromStdString(own / "settings"));
    return own;
}

UnattendedWindow::UnattendedWindow() {
    bus.subscribe<studio::RunAdvanced>(&window, [this](const studio::RunAdvanced& event) {
        const studio::Snapshot& snapshot = event.snapshot;
        settled_ = snapshot.settled && !snapshot.rushing && snapshot.state != RunState::Running;
    });
    QObject::connect(&canceller_, &QTimer::timeout, &window, [] {
        if (auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget())) {
            dialog->grab();
            dialog->reject();
        }
    });
    canceller_.start(5);
    window.show();
}

void UnattendedWindow::press(const char* action) {
    auto* found = window.findChild<QAction*>(action);
    promise(found != nullptr, "the window has the action");
    found->trigger();
}

void UnattendedWindow::open(const fs::path& model) {
    window.open(QString::fromStdString(model));
    const auto state = [this] { return bus.latest<studio::RunStateChanged>().state; };
    waitUntil([&] { return state() > RunState::Loading; });
    promise(state() != RunState::Broken, "the model loads");
    settle();
}

void UnattendedWindow::settle() {
    settled_ = false;
    bus.publish(studio::DataWanted{});
    waitUntil([this] { return settled_; });
}

void UnattendedWindow::paint() {
    window.update();
    QApplication::processEvents();
}

}  // namespace tessera::test
