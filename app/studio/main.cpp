#include <algorithm>
#include <csignal>
#include <cstdio>
#include <span>
#include <string_view>

#include <QApplication>
#include <QCommandLineParser>
#include <QMessageBox>

#include "app/studio/export/export_script.h"
#include "app/studio/main_window.h"
#include "app/studio/scripted_export.h"
#include "app/studio/shell/start_guard.h"
#include "app/studio/shell/theme.h"

namespace {

bool hasDisplay() {
    return std::ranges::any_of(std::array{"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"},
                               [](const char* name) { return !qEnvironmentVariableIsEmpty(name); });
}

/// Tells the user that the stored layout was dropped. The message box does not block the window.
void tellOfDefaultLayout(QWidget& window) {
    const QString text = QMessageBox::tr("Tessera's last start did not finish, so the window has its default layout.");
    static_cast<void>(std::fprintf(stderr, "tessera-studio: warning: %s\n", qUtf8Printable(text)));
    auto* message =
        new QMessageBox(QMessageBox::Information, QMessageBox::tr("Settings"), text, QMessageBox::Ok, &window);
    message->setTextFormat(Qt::PlainText);
    message->setAttribute(Qt::WA_DeleteOnClose);
    message->setModal(false);
    message->show();
}

}  // namespace

int main(int argc, char** argv) {
    // With this signal ignored, exceeding the file size limit is an ordinary error, like a full disk.
    static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
    // Exports, help and errors need no display.
    const auto exports = [](std::string_view argument) { return argument.starts_with("--export"); };
    if (!hasDisplay() && std::ranges::any_of(std::span(argv, argc), exports)) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
    }
    const std::unique_ptr<QCoreApplication> application(hasDisplay() ? new QApplication(argc, argv)
                                                                     : new QCoreApplication(argc, argv));
    QCoreApplication::setOrganizationName("tessera");
    QCoreApplication::setApplicationName("tessera-studio");
    QGuiApplication::setDesktopFileName("tessera-studio");
    QCoreApplication::setApplicationVersion(TESSERA_VERSION);

    QCommandLineParser parser;
    parser.setApplicationDescription("Edit, run and watch Cell-DEVS models.");
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addPositionalArgument("FILE", "A .ma model, any of its files, a saved run or a log", "[FILE...]");
    tessera::studio::ExportScript::addOptions(parser);
    if (!parser.parse(QCoreApplication::arguments())) {
        static_cast<void>(std::fprintf(stderr, "tessera-studio: error: %s\n", qPrintable(parser.errorText())));
        return 2;
    }
    parser.process(*application);
    if (!hasDisplay()) {
        static_cast<void>(
            std::fputs("tessera-studio: error: there is no display; 'tessera run MODEL' needs none\n", stderr));
        return 1;
    }

    if (parser.isSet("export")) {
        return tessera::studio::exportFromScript(parser);
    }

    tessera::studio::StartGuard guard;
    tessera::studio::Theme theme;
    tessera::studio::EventBus bus;
    tessera::studio::MainWindow window(bus, theme);
    window.show();
    for (const QString& path : parser.positionalArguments()) {
        window.open(path);
    }
    // After a failed start the last files are not reopened, since one of them may have caused the failure.
    if (parser.positionalArguments().isEmpty() && !guard.droppedLayout()) {
        window.reopen();
    }
    window.recover();
    if (guard.droppedLayout()) {
        tellOfDefaultLayout(window);
    }
    return QApplication::exec();
}
