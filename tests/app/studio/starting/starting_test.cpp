#include <QDockWidget>
#include <QSettings>

#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"

namespace tessera::test {

namespace {

const std::string settingsFile = "config/tessera/tessera-studio.conf";

/// Runs a script with the functions of desktop.sh, on a screen of its own, and gives what it prints. Without
/// -noreset, the X server restarts whenever its last client leaves, and drops a client that is just connecting.
std::string onDesktop(Scratch& home, const std::string& script, const std::string& screen = "1600x1000") {
    home.write("script.sh", "studio='" TESSERA_STUDIO_PROGRAM "'\n. '" +
                                projectFile("tests/app/studio/starting/desktop.sh").string() + "'\n" + script);
    return home.shell("xvfb-run -a -s '-noreset -screen 0 " + screen + "x24' bash script.sh").out;
}

void storeMaximizedWindowOfRelease2(Scratch& home) {
    create_directories((home / settingsFile).parent_path());
    copy_file(projectFile("tests/fixtures/release-2/window/maximized.conf"), home / settingsFile);
}

/// The settings that a window leaves when it is closed after this use.
std::string settingsAfter(const std::function<void(StudioDriver&)>& use) {
    StudioDriver studio;
    use(studio);
    studio.window.close();
    QSettings().sync();
    return studio.scratch.output("cat '" + QSettings().fileName().toStdString() + "'");
}

}  // namespace

TEST_CASE("a window that was maximized or full screen starts so again, and starts on a smaller screen") {
    const std::string shape = GENERATE("maximized", "full screen");
    Scratch home;
    CHECK(onDesktop(home, "start; make_window '" + shape + "'; quit; start; quit") ==
          shape + ": 0\n" + shape + ": 0\n");
    CHECK(onDesktop(home, "start; quit", "1366x768") == shape + ": 0\n");
    // Qt discards a geometry that was stored on a far larger screen.
    CHECK(onDesktop(home, "start; quit", "1024x600") == "normal: 0\n");
}

TEST_CASE("the maximized window of the second release starts, with or without a model") {
    Scratch home;
    storeMaximizedWindowOfRelease2(home);
    CHECK(onDesktop(home, "cp " + settingsFile + " kept; start; quit; cp kept " + settingsFile + "; cp -r '" +
                              projectFile("models/life").string() + "' .; start life/life.ma; quit") ==
          "maximized: 0\nmaximized: 0\n");
}

TEST_CASE("the panels of a maximized window keep their sizes, though its normal size would squeeze them") {
    Scratch home;
    const std::string before = settingsAfter([](StudioDriver& studio) { studio.window.resize(700, 500); });
    const std::string wide = settingsAfter([](StudioDriver& studio) {
        studio.window.resize(1600, 950);
        studio.window.resizeDocks({&studio.find<QDockWidget>("view")}, {1200}, Qt::Horizontal);
        QApplication::processEvents();
    });
    home.write(settingsFile, before);
    onDesktop(home, "start; make_window maximized; quit");
    QSettings settings(QString::fromStdString(home / settingsFile), QSettings::IniFormat);
    settings.remove("window/checksum");
    settings.setValue(
        "window/layout",
        QSettings(QString::fromStdString(home.write("wide.conf", wide)), QSettings::IniFormat).value("window/layout"));
    settings.sync();
    const auto sizesIn = [](const QByteArray& layout) {
        StudioDriver studio;
        studio.window.resize(1600, 950);
        studio.window.restoreState(layout);
        QApplication::processEvents();
        return std::vector{studio.find<QDockWidget>("view").width(), studio.find<QDockWidget>("parameters").height()};
    };
    const auto stored = sizesIn(settings.value("window/layout").toByteArray());
    REQUIRE(stored[0] == 1200);
    CHECK(onDesktop(home, "start; quit") == "maximized: 0\n");
    settings.sync();
    CHECK(sizesIn(settings.value("window/layout").toByteArray()) == stored);
}

TEST_CASE("a window with floating panels starts, maximized too, and fits a screen that has shrunk") {
    Scratch home;
    home.write(settingsFile, settingsAfter([](StudioDriver& studio) {
                   for (const char* name : {"view", "outline"}) {
                       studio.find<QDockWidget>(name).setFloating(true);
                       studio.find<QDockWidget>(name).setGeometry(1250, 750, 300, 200);
                   }
               }));
    const std::string report =
        "start; windows | awk '$4 >= 1366 || $5 >= 768'; quit >said; sed 's/,.*:/, panels:/' said; ";
    CHECK(onDesktop(home, report + "start; make_window maximized; quit >/dev/null; " + report, "1366x768") ==
          "normal, panels: 0\nmaximized, panels: 0\n");
}

TEST_CASE("the window starts whatever the settings hold") {
    std::string damaged = settingsAfter([](StudioDriver&) {});
    // The number of the first area of docks, of which there are four.
    const std::string area = R"(\xfd\0\0\0\x2\0\0\0\x1)";
    damaged.replace(damaged.find(area), area.size(), R"(\xfd\0\0\0\x2\x7f\0\0\x1)");
    const std::string wrongTypes =
        "[General]\ntheme=@Rect(1 2 3 4)\nrecentFiles=@ByteArray(\\xff)\n[hosts]\nsize=2000000000\n"
        "[window]\nviews=-7\ngeometry=a, b\nlayout=@ByteArray(\\0\\0\\0\\xff\\0\\0\\0\\0\\xfd\\0\\0)\n";
    const std::string endlessList = R"(recentFiles=@Variant(\0\0\0\t\xff\xff\xff\xf0))";
    for (const std::string& settings : {damaged, wrongTypes, endlessList, std::string("\xff\xfe[[\0=\n@", 8)}) {
        Scratch home;
        home.write(settingsFile, settings);
        INFO(settings);
        CHECK(onDesktop(home, "start; quit >said; sed 's/,.*:/:/' said") == "normal: 0\n");
    }
}

TEST_CASE("after a start that crashed, the next has the default layout and says so, once") {
    Scratch home;
    storeMaximizedWindowOfRelease2(home);
    CHECK(onDesktop(home, "launch; await is_starting; kill -KILL $pid; wait $pid; start; quit; start; quit") ==
          "normal, Settings: 0\nnormal: 0\n");
    CHECK_THAT(home.read("messages"), has("last start did not finish, so the window has its default layout"));
    CHECK_THAT(home.read(settingsFile), has("theme=2"));
}

TEST_CASE("a window that starts while another is starting does not take that for a crash") {
    Scratch home;
    storeMaximizedWindowOfRelease2(home);
    CHECK(onDesktop(home, "launch; await is_starting; kill -STOP $pid; sleep 0.2; start; quit") == "maximized: 0\n");
}

}  // namespace tessera::test
