#include <QChart>
#include <QDockWidget>
#include <QTest>
#include <QValueAxis>

#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "viz/charts/chart_panel.h"
#include "viz/charts/plot_grid.h"
#include "viz/charts/plot_view.h"

namespace tessera::test {

namespace {

/// After n steps of 100 ms, a cell of column c holds n c.
void runRamp(StudioDriver& studio, const std::string& dim) {
    studio.open(studio.scratch.write("a.ma", cellModel("dim : " + dim, "rule : { (0,0) + cellPos(1) } 100 { t }")));
    studio.setStopTime("1s");
    studio.runToEnd();
}

QList<QPointF> firstCurve(StudioDriver& studio, const QString& dock) {
    studio.settle();
    return studio.panel<viz::ChartPanel>(dock).plotData().curves.at(0).points;
}

}  // namespace

TEST_CASE("series over the whole space, and profiles, have the right numbers") {
    StudioDriver studio;
    runRamp(studio, "(3,4)");
    studio.panel<viz::ChartPanel>("series");
    studio.type("leastCounted", "15");
    for (const auto& [kind, last] :
         {std::pair{"Sum", 180.0}, {"Mean", 15}, {"Cells in a range", 6}, {"Outputs", 90}, {"Activity", 180}}) {
        studio.choose("seriesKind", kind);
        CHECK(firstCurve(studio, "series").front() == QPointF(0, 0));
        CHECK(firstCurve(studio, "series").back() == QPointF(1000, last));
    }
    studio.choose("seriesKind", "Row profile");
    studio.type("shownTime", "200ms");
    CHECK(firstCurve(studio, "series") == QList<QPointF>{{0, 0}, {1, 2}, {2, 4}, {3, 6}});
    studio.clickCell(0, 3);
    studio.choose("seriesKind", "Column profile");
    CHECK(firstCurve(studio, "series") == QList<QPointF>{{0, 6}, {1, 6}, {2, 6}});
}

TEST_CASE("the output ports of coupled models are plotted") {
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma",
                                     "[top] components : g@Generator out : o link : out@g o [g] distribution : "
                                     "constant value : 1 initial : 5 increment : 0"));
    studio.setStopTime("2s");
    studio.runToEnd();
    studio.panel<viz::ChartPanel>("series");
    studio.choose("seriesKind", "Output ports");
    CHECK(firstCurve(studio, "series") == QList<QPointF>{{0, 5}, {1000, 5}, {2000, 5}});
}

TEST_CASE("a chart that was hidden during a run holds the same data as one left visible") {
    StudioDriver studio;
    studio.open(projectFile("models/life/life.ma"));
    studio.panel<viz::ChartPanel>("series");
    studio.runToEnd();
    const QList<QPointF> watched = firstCurve(studio, "series");
    CHECK(watched.size() > 10);
    studio.press("show-series");
    studio.runToEnd();
    studio.panel<viz::ChartPanel>("series");
    CHECK(firstCurve(studio, "series") == watched);
}

TEST_CASE("GrafCell plots each cell, and a click in it selects the cell everywhere") {
    StudioDriver studio;
    runRamp(studio, "(30,30)");
    auto& grid = studio.panel<viz::PlotGrid>("grafcell");
    studio.settle();
    CHECK_THAT(grid.csv(), has("\n0,0,0,0\n0,1,0,0\n") && has("\n29,29,1000,290\n"));
    QTest::mouseClick(&grid, Qt::LeftButton, {}, grid.plotOf({7, 20}).center().toPoint());
    CHECK(firstCurve(studio, "chart").back() == QPointF(1000, 70));
    CHECK(studio.panel<viz::ChartPanel>("chart").plotData().title == "c(20,7) = 70");

    studio.type("cellRange", "(2,28)..(2,29)");
    studio.settle();
    CHECK_THAT(grid.csv(), has("value\n2,28,0,0\n"));
    const QImage image = grid.grab().toImage();
    const QRectF plot = grid.plotOf({29, 2});
    const auto inked = [&](double x, double y) {
        return image.pixel(QPointF(plot.left() + x * plot.width(), plot.top() + y * plot.height()).toPoint()) !=
               image.pixel(plot.topLeft().toPoint() + QPoint(9, 9));
    };
    const double pixel = 1 / plot.height();
    CHECK((inked(0.55, 0.5) || inked(0.55, 0.5 - pixel)));
    CHECK_FALSE((inked(0.25, 0.5) || inked(0.25, 0.5 - pixel)));
}

TEST_CASE("a click in a chart moves the time cursor, and dragging zooms") {
    StudioDriver studio;
    runRamp(studio, "(3,4)");
    studio.clickCell(1, 2);
    studio.settle();
    auto& view = *studio.find<QDockWidget>("chart").findChild<viz::PlotView*>();
    const auto at = [&](double time) { return view.chart()->mapToPosition({time, 10}).toPoint(); };
    REQUIRE(eventually([&] { return at(1000).x() - at(0).x() > 300; }));
    QTest::mouseClick(view.viewport(), Qt::LeftButton, {}, at(350));
    studio.settle();
    CHECK(studio.snapshot.frames.at(0)->at(1, 2) == 6);
    QTest::mousePress(view.viewport(), Qt::LeftButton, {}, at(200));
    QTest::mouseRelease(view.viewport(), Qt::LeftButton, {}, at(500));
    const auto& axis = dynamic_cast<QValueAxis&>(*view.chart()->axes(Qt::Horizontal).front());
    CHECK((axis.min() == Approx(200).margin(5) && axis.max() == Approx(500).margin(5)));
}

TEST_CASE("the heading of a cell's chart has the value at the time on screen, also in a figure") {
    StudioDriver studio;
    // The cell changes 20,000 times, so its series is thinned. It lies on a plane that the view does not show.
    studio.open(studio.scratch.write("a.ma", cellModel("dim : (2,3,2)", "rule : { (0,0,0) + cellPos(2) } 1 { t }")));
    studio.setStopTime("20s");
    studio.runToEnd();
    studio.bus.announce(studio::CellSelected{studio.bus.latest<studio::RunChanged>().run->find("c", "out", {1, 2, 1})});
    const auto headingAt = [&](std::optional<Time> time) {
        studio.bus.publish(studio::CursorMoved{time});
        studio.settle();
        return studio.panel<viz::ChartPanel>("chart").plotData().title.toStdString();
    };
    CHECK(headingAt({}) == "c(1,2,1) = 20000");
    CHECK(headingAt(Time()) == "c(1,2,1) = 0 at 0 s");
    CHECK(headingAt(Time::fromMilliseconds(1234)) == "c(1,2,1) = 1234 at 1.234 s");
    REQUIRE(studio.exportTo("past.pdf", "chart").isEmpty());
    CHECK_THAT(studio.scratch.output("pdftotext past.pdf -"), has("= 1234 at 1.234 s"));
    CHECK(headingAt({}) == "c(1,2,1) = 20000");
    REQUIRE(studio.exportTo("then.pdf", "chart", {800, 600}, {{"times", "777 ms"}}).isEmpty());
    CHECK_THAT(studio.scratch.output("pdftotext then.pdf -"), has("= 777 at 777 ms"));
}

}  // namespace tessera::test
