#include <csignal>
#include <sys/resource.h>

#include <QComboBox>
#include <QDockWidget>
#include <QMessageBox>
#include <QSettings>
#include <QSpinBox>
#include <QStandardPaths>

#include "editor/code_editor.h"
#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace fs = std::filesystem;

TEST_CASE("the settings that a release stored give their layout, theme, recent files and hosts") {
    StudioDriver studio([] {
        const fs::path file = QSettings().fileName().toStdString();
        create_directories(file.parent_path());
        copy_file(projectFile("tests/fixtures/settings-1.conf"), file, fs::copy_options::overwrite_existing);
        QSettings().sync();
    });
    CHECK(studio.theme.choice() == studio::Theme::Choice::Dark);
    CHECK(studio.window.size() == QSize(1200, 800));
    CHECK(QSettings().value("recentFiles").toStringList() == QStringList{"/models/fire/fire.ma"});
    CHECK(!studio.find<QDockWidget>("view2").isHidden());
    CHECK(!studio.find<QDockWidget>("inspector").isHidden());
    CHECK(studio.find<QDockWidget>("series").isHidden());
    studio.onDialog([](QWidget& dialog) {
        CHECK(dialog.findChild<QComboBox*>("hostName")->currentText() == "me@cluster");
        CHECK(dialog.findChild<QSpinBox*>("ranks")->value() == 2);
        dialog.close();
    });
    studio.press("host");
}

TEST_CASE("the unsaved text that a release kept comes back") {
    const fs::path folder =
        QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation).toStdString() + "/tessera/recovery";
    create_directories(folder);
    copy_file(projectFile("tests/fixtures/recovery-1.json"), folder / "left.json");
    StudioDriver studio;
    studio.window.recover();
    CHECK(studio.editor().text().toStdString() == "% Modèle\n[top]\n");
}

TEST_CASE("a file that cannot be saved stays as it was, and so does the text") {
    StudioDriver studio;
    const std::string model = cellModel("", "rule : 1 1 { t }");
    studio.open(studio.scratch.write("a.ma", model));
    studio.editor().append(QString(5000, '%'));
    QString complaint;
    studio.onDialog([&](QWidget& dialog) {
        complaint = dynamic_cast<QMessageBox&>(dialog).text() + dynamic_cast<QMessageBox&>(dialog).informativeText();
        dialog.close();
    });
    // As on a full disk.
    rlimit limit{};
    getrlimit(RLIMIT_FSIZE, &limit);
    const rlimit small{1000, limit.rlim_max};
    static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
    setrlimit(RLIMIT_FSIZE, &small);
    studio.press("save");
    setrlimit(RLIMIT_FSIZE, &limit);
    CHECK_THAT(complaint.toStdString(), has("a.ma") && has("File too large"));
    CHECK(studio.scratch.read("a.ma") == model);
    CHECK(studio.editor().hasUnsavedText());
}

}  // namespace tessera::test
