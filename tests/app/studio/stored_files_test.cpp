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
#include "viz/charts/chart_panel.h"
#include "viz/colours/legend.h"
#include "viz/comparison/comparison_table.h"
#include "viz/widgets/control_state.h"

namespace tessera::test {

namespace fs = std::filesystem;

namespace {

void openViewsOfRelease2(StudioDriver& studio, const std::string& model) {
    copy(projectFile("tests/fixtures/release-2/window") / model, studio.scratch / model);
    studio.open(studio.scratch / model / (model + ".ma"));
    REQUIRE(studio.reaches("Finished"));
    studio.settle();
    CHECK(studio.problems().isEmpty());
}

/// The port and the colours of an open view.
std::string shownIn(StudioDriver& studio, const QString& view) {
    const auto& dock = studio.find<QDockWidget>(view);
    CHECK(dock.isVisible());
    return (viz::keptChoiceOf(*dock.findChild<QComboBox*>("port")) + ", " +
            dock.findChild<QComboBox*>("colours")->currentText())
        .toStdString();
}

}  // namespace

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
    // A limit on the size of files makes writing fail as on a full disk.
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

TEST_CASE("the views of format 1 give their run, controls, selection, comparison and figure") {
    StudioDriver studio;
    for (const std::string ending : {".ma", ".run", ".view"}) {
        copy_file(projectFile("tests/fixtures/view-1" + ending), studio.scratch / ("view-1" + ending));
    }
    studio.open(studio.scratch / "view-1.ma");
    REQUIRE(studio.reaches("Finished"));
    CHECK(studio.find<QComboBox>("colours").currentText() == "Inferno");
    CHECK(studio.bus.latest<studio::CellSelected>().cell.has_value());
    CHECK(studio.find<QWidget>("comparisonOutdated").isHidden());
    REQUIRE(studio.exportTo("a.pdf", {}, {}).isEmpty());
    CHECK_THAT(studio.scratch.output("pdftotext a.pdf -"), has("Kept title") && has("Quantum 2"));
}

TEST_CASE("the wildfire's views of the second release open whole, and its flames lose the palette of times",
          "[release-2]") {
    StudioDriver studio;
    openViewsOfRelease2(studio, "wildfire");
    CHECK(studio.clock() == "02:15:00:000");
    CHECK(studio.bus.latest<studio::ParametersChanged>().values == std::map<std::string, double>{{"herb", 60}});
    CHECK(shownIn(studio, "view") == "Port out, wildfire.pal");
    CHECK(shownIn(studio, "view2") == "Port flame, Viridis");
    CHECK(studio.find<QDockWidget>("view2").findChild<viz::Legend*>()->title() == "Flame length (m)");
    CHECK(studio.panel<viz::ChartPanel>("chart").plotData().title.startsWith("land(2,8)~flame = "));
    studio.clickCell(2, 8);
    studio.settle();
    CHECK(studio.panel<viz::ChartPanel>("chart").plotData().title == "land(2,8) = 52.2838");
    REQUIRE(studio.exportTo("a.pdf", {}, {}).isEmpty());
    CHECK_THAT(studio.scratch.output("pdftotext a.pdf -"),
               has("Flames") && has("Arrival") && has("0.25 to 0.5 h") && has("Flame length (m)"));
}

TEST_CASE("the views of the second release keep their slider, colours, selection, comparison and figure",
          "[release-2]") {
    StudioDriver studio;
    openViewsOfRelease2(studio, "pond");
    CHECK(studio.bus.latest<studio::ParametersChanged>().values == std::map<std::string, double>{{"share", 0.1}});
    CHECK(shownIn(studio, "view") == "Port out, Inferno");
    CHECK(shownIn(studio, "view2") == "Port steps, pond.pal");
    CHECK(studio.bus.latest<studio::CellSelected>().cell == recording::CellPort{0, 0, {14}});
    // The colours that the views had are now those of their ports.
    studio.choose("port", "Port steps");
    CHECK(shownIn(studio, "view") == "Port steps, pond.pal");
    studio.choose("port", "Port out");
    CHECK(shownIn(studio, "view") == "Port out, Inferno");

    studio.press("show-comparison");
    CHECK(studio.find<QWidget>("comparisonOutdated").isHidden());
    CHECK(studio.find<viz::ComparisonTable>().rowCount() == 6);
    studio.scratch.output("'" TESSERA_STUDIO_PROGRAM "' pond/pond.ma --figure --export a.pdf");
    CHECK_THAT(studio.scratch.output("pdftotext a.pdf -"), has("Pond") && has("Quantum 10") && has("1,184"));
}

}  // namespace tessera::test
