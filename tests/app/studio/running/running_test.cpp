#include <QInputDialog>
#include <QLabel>
#include <QLineEdit>
#include <QSlider>
#include <QTest>

#include "app/studio/bus/events.h"
#include "editor/code_editor.h"
#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "viz/flat/cell_view.h"

namespace tessera::test {

namespace {

const std::string counter = cellModel("dim : (4,4)", "rule : { (0,0) + 1 } 100 { t }");

bool chartEndsAt(StudioDriver& studio, double value) {
    return eventually(
        [&] { return !studio.chartPoints().isEmpty() && studio.chartPoints().back().y() == Approx(value); });
}

}  // namespace

TEST_CASE("the fire spreads on screen, and a clicked cell's history is in the chart") {
    constexpr QRgb unburnt = qRgb(196, 214, 176);
    StudioDriver studio;
    studio.open(projectFile("models/fire/fire.ma"));
    CHECK(studio.problems().isEmpty());
    CHECK(studio.colourAt(98, 46) == unburnt);

    studio.setFullSpeed();
    studio.press("run");
    REQUIRE(studio.reaches("Finished"));
    CHECK(studio.clock() == "05:00:00:000");
    CHECK(studio.colourAt(98, 46) == qRgb(248, 214, 88));
    CHECK(studio.colourAt(118, 2) == unburnt);

    // Twenty cells east of the ignition.
    const double arrival = 20 * 15.24 / 5.106976;
    studio.clickCell(98, 46);
    REQUIRE(eventually([&] { return studio.chartPoints().size() == 4 && studio.chartPoints().back().x() == 300; }));
    const QList<QPointF> points = studio.chartPoints();
    CHECK(points[0] == QPointF(0, -1));
    CHECK(points[2].x() == Approx(arrival));
    CHECK(points[2].y() == Approx(arrival));
}

TEST_CASE("a run steps, plays, pauses and resets to its initial values each time") {
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", counter));
    studio.clickCell(1, 1);
    for (int repeat = 0; repeat < 3; ++repeat) {
        studio.press("step");
        REQUIRE(studio.reaches("Paused"));
        CHECK(studio.clock() == "00:00:00:100");
        studio.press("step");
        CHECK(chartEndsAt(studio, 2));
        REQUIRE(studio.reaches("Paused"));

        studio.press("run");
        REQUIRE(eventually([&] { return studio.clock() > "00:00:00:500"; }));
        studio.press("pause");
        REQUIRE(studio.reaches("Paused"));
        const QString paused = studio.clock();
        QTest::qWait(100);
        CHECK(studio.clock() == paused);

        studio.press("reset");
        REQUIRE(studio.reaches("Ready"));
        CHECK(studio.clock() == "00:00:00:000");
        CHECK(chartEndsAt(studio, 0));
    }
}

TEST_CASE("a run ends at the stop time, and goes on when that is raised") {
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", counter));
    studio.setFullSpeed();
    studio.setStopTime("2s");
    studio.press("run");
    REQUIRE(studio.reaches("Finished"));
    studio.setStopTime("00:00:03:000");
    REQUIRE(studio.reaches("Paused"));
    studio.press("run");
    REQUIRE(studio.reaches("Finished"));
    studio.clickCell(0, 0);
    CHECK(chartEndsAt(studio, 30));
}

TEST_CASE("the slowest speed holds a run back that full speed finishes") {
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", counter));
    studio.setStopTime("1s");
    QTest::keyClick(&studio.find<QSlider>("speed"), Qt::Key_Home);
    studio.press("run");
    REQUIRE(studio.reaches("Running"));
    QTest::qWait(200);
    CHECK(studio.clock() == "00:00:00:000");
    studio.setFullSpeed();
    CHECK(studio.reaches("Finished"));
}

TEST_CASE("the window answers input while a million cells run") {
    StudioDriver studio;
    studio.open(
        studio.scratch.write("a.ma", cellModel("dim : (1000,1000)", "rule : { (0,0) + cellPos(1) + 1 } 100 { t }")));
    studio.setFullSpeed();
    studio.press("run");
    REQUIRE(eventually([&] { return studio.clock() > "00:00:00:500"; }));

    // The run never ends by itself, so all of this happens beside it.
    QTest::keyClicks(&studio.editor(), "% typed");
    CHECK(studio.editor().text().startsWith("% typed"));
    studio.clickCell(500, 500);
    CHECK(eventually([&] { return studio.chartPoints().size() > 10; }));
    const QString before = studio.clock();
    CHECK(eventually([&] { return studio.clock() != before; }));
    studio.press("pause");
    CHECK(studio.reaches("Paused"));
}

TEST_CASE("a zero-delay loop can be paused, and says by itself that time is not advancing") {
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", cellModel("", "rule : { 1 - (0,0) } 0 { t }")));
    // Without a limit in reach, only Pause can stop it.
    studio::RunSetupChanged endless;
    endless.flags.set("--max-rounds", "2000000000");
    studio.bus.announce(endless);
    studio.press("run");
    REQUIRE(studio.reaches("Running"));
    studio.press("pause");
    REQUIRE(studio.reaches("Paused"));
    studio.bus.announce(studio::RunSetupChanged{});
    studio.press("run");
    REQUIRE(studio.reaches("Stopped by an error"));
    CHECK_THAT(studio.problems().join('\n').toStdString(), has("a.ma:7 at 00:00:00:000, time is not advancing"));
}

TEST_CASE("a seed gives the same run in the window as in the engine, and survives a change of quantum") {
    const std::string model = cellModel("", "rule : { random * 100 } 1 { time = 0 }\nrule : { (0,0) } 1 { t }");
    simulation::RunSettings settings;
    settings.seed = 42;
    const double expected = std::stod(run(Files{{"m.ma", model}}, 10, settings).finalValues);
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", model));
    studio.clickCell(0, 0);
    for (const auto& [field, text] : {std::pair{"seed", "42"}, {"quantum", "0.001"}}) {
        studio.onDialog([name = field, value = text](QWidget& dialog) {
            dialog.findChild<QLineEdit*>(name)->setText(value);
            QTest::keyClick(&dialog, Qt::Key_Return);
        });
        studio.press("settings");
        REQUIRE(studio.reaches("Ready"));
        studio.press("run");
        REQUIRE(studio.reaches("Finished"));
        CHECK(chartEndsAt(studio, expected));
    }
}

TEST_CASE("a quantum is all that the window needs: cells step by their rules' delays") {
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", cellModel("", "rule : { min(self + 0.25, 3) } 1 { t }")));
    studio.clickCell(0, 0);
    for (const auto& [step, end] : {std::pair{"", 3}, {"never", 0}}) {
        studio.onDialog([value = step](QWidget& dialog) {
            dialog.findChild<QLineEdit*>("quantum")->setText("1");
            dialog.findChild<QLineEdit*>("keepAlive")->setText(value);
            QTest::keyClick(&dialog, Qt::Key_Return);
        });
        studio.press("settings");
        REQUIRE(studio.reaches("Ready"));
        studio.press("run");
        REQUIRE(studio.reaches("Finished"));
        CHECK(chartEndsAt(studio, end));
    }
}

TEST_CASE("the view and the chart follow a polynomial between events") {
    StudioDriver studio;
    studio.scratch.write("a.pal", "[0;3] 255 0 0\n[3;5] 0 0 255");
    studio.open(studio.scratch.write(
        "a.ma", cellModel("arithmetic : standard", "rule : { poly(0, 0, 0.000001) } 0 { time = 0 }")));
    studio.setStopTime("2s");
    studio.setFullSpeed();
    studio.press("run");
    REQUIRE(studio.reaches("Finished"));
    CHECK(studio.colourAt(0, 0) == qRgb(0, 0, 255));
    studio.clickCell(0, 0);
    REQUIRE(chartEndsAt(studio, 4));
    CHECK(studio.chartPoints().size() > 50);
    CHECK(std::ranges::all_of(studio.chartPoints(), [](QPointF point) {
        return point.y() == Approx(point.x() * point.x() / 1e6).margin(1e-9);
    }));
}

TEST_CASE("closing the last model while it runs leaves nothing to run") {
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", counter));
    studio.clickCell(0, 0);
    studio.press("run");
    REQUIRE(studio.reaches("Running"));
    studio.press("closeFile");
    REQUIRE(studio.reaches("No model"));
    QTest::qWait(100);
    CHECK_FALSE(studio.find<QAction>("run").isEnabled());
    CHECK_FALSE(studio.find<QAction>("export").isEnabled());
    CHECK(studio.chartPoints().isEmpty());
}

TEST_CASE("without OpenGL, a model still runs and charts", "[no-opengl]") {
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", counter));
    CHECK(studio.window.findChild<viz::CellView*>() == nullptr);
    CHECK(std::ranges::any_of(studio.window.findChildren<QLabel*>(),
                              [](QLabel* label) { return label->isVisible() && label->text().contains("no OpenGL"); }));
    studio.setStopTime("1s");
    studio.setFullSpeed();
    studio.press("run");
    REQUIRE(studio.reaches("Finished"));
    studio.onDialog([](QWidget& dialog) {
        qobject_cast<QInputDialog*>(&dialog)->setTextValue("1, 2");
        QTest::keyClick(&dialog, Qt::Key_Return);
    });
    studio.press("chartCell");
    CHECK(chartEndsAt(studio, 10));
}

}  // namespace tessera::test
