#include <QFileDialog>
#include <QLineEdit>

#include "editor/code_editor.h"
#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "viz/charts/chart_panel.h"
#include "viz/charts/series_list.h"
#include "viz/flat/cell_view.h"
#include "viz/views/view_panel.h"

namespace tessera::test {

namespace {

/// Each cell gains its column's number in each second.
const std::string fillingBasin =
    cellModel("dim : (8,8) every : 1s neighborPorts : out \"Depth\" \"m\"",
              "next : { self + dt * cellPos(1) }\n[measures]\nmeasure : water { sum(x for x in c) } \"Water\" \"m³\"\n"
              "measure : deepest { max(x for x in c) } \"Deepest\" \"m\"\n");

QStringList listedMeasures(StudioDriver& studio) {
    studio.settle();
    QStringList lines;
    for (QTreeWidgetItemIterator item(&studio.find<viz::SeriesList>()); *item != nullptr; ++item) {
        lines << (*item)->text(0) + ": " + (*item)->text(1);
    }
    return lines;
}

void runBasin(StudioDriver& studio) {
    studio.open(studio.scratch.write("a.ma", fillingBasin));
    studio.setStopTime("2500ms");
    studio.runToEnd();
}

}  // namespace

TEST_CASE("a model opens with its measures as numbers, which follow the time on screen", "[measures]") {
    StudioDriver studio;
    runBasin(studio);
    CHECK(studio.find<viz::SeriesList>().isVisible());
    CHECK(listedMeasures(studio) == QStringList{"Water: 560 m³", "Deepest: 17.5 m"});
    CHECK(studio.exportTo("a.tsr").isEmpty());
    CHECK_THAT(studio.scratch.output("tessera extract a.tsr --measure water"), has("2500,560\n"));
    studio.bus.publish(studio::CursorMoved{Time::fromSeconds(1.5)});
    CHECK(listedMeasures(studio) == QStringList{"Water: 224 m³", "Deepest: 7 m"});
}

TEST_CASE("a chart mixes measures, cells and observations on two axes, and is kept and exported", "[measures]") {
    StudioDriver studio;
    runBasin(studio);
    const auto& chart = studio.panel<viz::ChartPanel>("measures");
    studio.find<viz::SeriesList>().topLevelItem(1)->setCheckState(2, Qt::Checked);
    studio.clickCell(3, 2);
    studio.click("addCell");
    const auto observed = studio.scratch.write("seen.csv", "time (s);water (m³);note\n1;230,5;dry\n2;NA;wet\n4;900;\n");
    studio.onDialog([&](QWidget& dialog) {
        dialog.findChild<QLineEdit*>()->setText(QString::fromStdString(observed));
        dynamic_cast<QDialog&>(dialog).accept();
    });
    studio.click("addObserved");
    const auto curves = [&] {
        studio.settle();
        QStringList ends;
        for (const viz::Curve& curve : chart.plotData().curves) {
            ends << QString("%1 %2").arg(curve.name).arg(curve.points.back().y());
        }
        return ends;
    };
    const QStringList expected{"Water 560", "Deepest (right) 17.5", "c(3,2) 5", "water, observed 900"};
    CHECK(curves() == expected);
    CHECK(chart.plotData().rightTitle == "Deepest (m)");
    CHECK_THAT(studio.problems().join('\n').toStdString(), has("the column 'note' is left out"));
    CHECK(studio.exportTo("chart.svg", "measures").isEmpty());
    CHECK_THAT(studio.scratch.read("chart.svg"), has("Deepest (m)") && has("water, observed"));

    studio.open(studio.scratch.write("b.ma", cellModel("", "rule : 1 1 { t }")));
    CHECK(eventually([&] { return !studio.find<viz::SeriesList>().isVisible(); }));
    studio.open(studio.scratch / "a.ma");
    CHECK(eventually([&] { return curves() == expected; }));
}

TEST_CASE("a measure is made from choices and a drawn region, and is written into the model", "[measures]") {
    StudioDriver studio;
    runBasin(studio);
    studio.click("newMeasure");
    auto& view = studio.find<viz::CellView>();
    QTest::qWait(100);
    QTest::mousePress(&view, Qt::LeftButton, {}, view.centreOf({1, 1}).toPoint());
    for (const QPoint corner : {QPoint(4, 1), QPoint(4, 5), QPoint(1, 5), QPoint(1, 1)}) {
        QMouseEvent move(QEvent::MouseMove, view.centreOf(corner), view.mapToGlobal(view.centreOf(corner)),
                         Qt::NoButton, Qt::LeftButton, {});
        QCoreApplication::sendEvent(&view, &move);
    }
    QTest::mouseRelease(&view, Qt::LeftButton, {}, view.centreOf({1, 1}).toPoint());
    CHECK_THAT(studio.editor().text().toStdString(), has("region : part_of_c { (1,1)..(5,4) }"));
    CHECK(eventually([&] { return listedMeasures(studio).contains("Depth, sum in part_of_c: 125 m"); }));

    studio.click("newMeasure");
    studio.choose("measureKind", "Count of cells");
    studio.type("measureThreshold", "12");
    studio.click("measureAll");
    CHECK(eventually([&] { return listedMeasures(studio).contains("Depth above 12: 24 cells"); }));
    CHECK(studio.problems().isEmpty());
}

TEST_CASE("a view shows the summaries of its cells, and exports them as rasters", "[measures]") {
    StudioDriver studio;
    runBasin(studio);
    studio.choose("measure", "Time above");
    studio.type("threshold", "3");
    studio.settle();
    const auto frame = studio.snapshot.frameOf(studio.find<viz::ViewPanel>().layers()[0]);
    CHECK(std::vector(frame->values.begin(), frame->values.begin() + 5) == std::vector<double>{0, 0, 0.5, 0.5, 1.5});
    CHECK(studio.exportTo("above.asc").isEmpty());
    CHECK_THAT(studio.scratch.read("above.asc"), has("0.5 0.5 1.5"));
}

}  // namespace tessera::test
