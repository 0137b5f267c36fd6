#include <QComboBox>
#include <QDir>
#include <QDockWidget>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QSlider>
#include <QStandardPaths>

#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "viz/figures/page_preview.h"

namespace tessera::test {

namespace {

void runRamp(StudioDriver& studio) {
    studio.open(studio.scratch.write(
        "a.ma", cellModel("dim : (20,30) neighborPorts : out \"Depth\" \"m\"",
                          "rule : { ~out := (0,0) + gain * cellPos(1); } 1800000 { t }\n[parameters]\ngain : 1 0 5")));
    studio.setStopTime("5h");
    studio.runToEnd();
}

}  // namespace

TEST_CASE("a figure has the size, type and labels that are asked for, and several times share one legend") {
    StudioDriver studio;
    runRamp(studio);
    REQUIRE(
        studio
            .exportTo(
                "a.pdf", "view", {},
                {{"times", "1 h, 2.5h, 5h"}, {"title", "Rising water"}, {"cellSize", "10 m"}, {"xLabel", "East (m)"}})
            .isEmpty());
    CHECK_THAT(studio.scratch.output("pdfinfo a.pdf"), has("482 x 312 pts"));
    const QString text = QString::fromStdString(studio.scratch.output("pdftotext a.pdf -"));
    CHECK_THAT(text.toStdString(), has("Rising water") && has("2 h 30 min") && has("East (m)") && has("y (m)") &&
                                       has("(c)") && has("250") && !has(":00"));
    CHECK(text.count("Depth (m)") == 1);
    CHECK(studio.snapshot.time == Time::fromSeconds(5 * 3600));

    REQUIRE(studio.exportTo("a.svg", {}, {}).isEmpty());
    CHECK_THAT(studio.scratch.read("a.svg"), has(">1 h<") && has(">5 h<"));

    // The dialog keeps its settings. A line of 8 pt type is about a fifth higher than 8 pt.
    REQUIRE(studio.exportTo("a.png", {}, {}).isEmpty());
    const QImage image(QString::fromStdString(studio.scratch / "a.png"));
    CHECK(image.size() == QSize(2008, 1299));
    CHECK(image.dotsPerMeterX() == Approx(300 / 0.0254).margin(2));
    CHECK(std::stod(studio.scratch.output(
              R"(pdftotext -bbox a.pdf - | awk -F'"' '/>East</ { print $8 - $4; exit }')")) == Approx(9.6).margin(0.7));
    CHECK_THAT(studio.exportTo("b.png", {}, {}, {{"times", "6h"}}).toStdString(), has("only reached 5 h"));
    CHECK_THAT(studio.exportTo("b.png", {}, {}, {{"times", "soon"}}).toStdString(), has("soon"));
}

TEST_CASE("neither the selection, the cursor nor the theme is in a figure") {
    const QString form = GENERATE("2D", "Prisms");
    StudioDriver studio;
    runRamp(studio);
    studio.press("show-series");
    studio.press("show-grafcell");
    studio.choose("form", form);
    REQUIRE(studio.exportTo("plain.png", "view grafcell series").isEmpty());
    studio.bus.announce(studio::CellSelected{recording::CellPort{0, 0, {310}}});
    studio.theme.choose(studio::Theme::Choice::Dark);
    REQUIRE(studio.exportTo("selected.png", "view grafcell series").isEmpty());
    CHECK((studio.scratch.read("plain.png") == studio.scratch.read("selected.png")));

    REQUIRE(studio.exportTo("end.png", "series").isEmpty());
    studio.type("shownTime", "2h");
    REQUIRE(studio.exportTo("past.png", "series").isEmpty());
    CHECK((studio.scratch.read("end.png") == studio.scratch.read("past.png")));
}

TEST_CASE("a script makes the model's last figure again, whatever the window has shown since") {
    StudioDriver studio;
    runRamp(studio);
    studio.type("parameter-gain", "3");
    REQUIRE(studio.reaches("Finished"));
    studio.runToEnd();
    studio.clickCell(3, 7);
    studio.press("contours");
    studio.press("zoomIn");
    QString panels = "view chart";
    if (GENERATE(false, true)) {
        studio.press("show-comparison");
        studio.click("compare");
        studio.finishComparing();
        panels = "comparison";
    }
    studio.type("shownTime", "3h");
    REQUIRE(studio.exportTo("window.png", panels, {}, {{"title", "Again"}}).isEmpty());
    studio.press("contours");
    studio.window.close();

    const std::string program = std::string("'") + TESSERA_STUDIO_PROGRAM + "' a.ma --figure --export ";
    const ProgramResult result = studio.scratch.shell(program + "script.png");
    CHECK_THAT(result.err, !has("tessera-studio"));
    CHECK((studio.scratch.read("script.png") == studio.scratch.read("window.png")));
    std::filesystem::remove(studio.scratch / "a.view");
    CHECK_THAT(studio.scratch.shell(program + "none.png").err, has("no figure is kept"));
}

TEST_CASE("the dialog previews the page, offers no hidden folder, and the window says where the file went") {
    StudioDriver studio;
    studio.openExample("life");
    std::filesystem::create_directory(studio.scratch / ".hidden");
    studio.open(studio.scratch.write(".hidden/a.ma", cellModel("", "rule : 1 1 { t }")));
    studio.onDialog([](QWidget& dialog) {
        CHECK(!dialog.findChild<QLineEdit*>("path")->text().contains("/."));
        const auto& preview = *dialog.findChild<viz::PagePreview*>();
        CHECK(eventually([&] { return !preview.image().isNull(); }));
        CHECK(preview.image().width() / static_cast<double>(preview.image().height()) ==
              Approx(170.0 / 110).epsilon(0.01));
        dialog.close();
    });
    studio.press("export");
    REQUIRE(studio.exportTo("a.png").isEmpty());
    CHECK(studio.find<QLabel>("notice").text().toStdString() == "Exported to " + (studio.scratch / "a.png").string());
}

TEST_CASE("the window writes a web page with the example's description and colours") {
    StudioDriver studio;
    studio.openExample("fire");
    REQUIRE(studio.exportTo("fire.html").isEmpty());
    CHECK_THAT(studio.exportWarning.toStdString(), has("The run is thinned"));
    CHECK_THAT(studio.scratch.read("fire.html"), has("the colours are isochrones") && has("\"label\":\"Unburnt\""));
}

}  // namespace tessera::test
