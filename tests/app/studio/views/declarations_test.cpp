#include <QComboBox>

#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "viz/charts/chart_panel.h"
#include "viz/colours/legend.h"

namespace tessera::test {

namespace {

QStringList entriesOf(StudioDriver& studio, const QString& name) {
    const auto& list = studio.find<QComboBox>(name);
    QStringList entries;
    for (int i = 0; i < list.count(); ++i) {
        entries << list.itemText(i);
    }
    return entries;
}

/// The illness moves one column to the right in 100 ms.
const std::string illness = cellModel(
    R"(dim : (6,6) neighbors : (0,-1) states : well "Well" "#00ff00" ill "Ill" "red" dead "Dead" "blue"
       initialRange : (0,0)..(5,0) ill)",
    "rule : ill 100 { (0,-1) = ill and self = well }\nrule : { } 0 { t }");

}  // namespace

TEST_CASE("named states give the view its colours and legend, the series its counts, and the brush its choices",
          "[states]") {
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", illness));
    studio.setStopTime("100ms");
    const auto& series = studio.panel<viz::ChartPanel>("series");
    studio.runToEnd();
    studio.settle();
    CHECK(studio.colourAt(3, 1) == qRgb(255, 0, 0));
    CHECK(studio.colourAt(3, 4) == qRgb(0, 255, 0));
    CHECK(studio.find<viz::Legend>().labels() == QStringList{"Well", "Ill", "Dead"});
    QStringList counts;
    for (const viz::Curve& curve : series.plotData().curves) {
        counts << curve.name + ' ' + QString::number(curve.points.back().y());
    }
    CHECK(counts == QStringList{"Well 24", "Ill 12", "Dead 0"});

    studio.press("brush");
    studio.choose("brushState", "Dead");
    studio.stroke({4, 3}, {4, 3});
    CHECK(eventually([&] { return studio.colourAt(3, 4) == qRgb(0, 0, 255); }));
}

TEST_CASE("a palette beside the model wins over its states, until the user chooses the declared colours", "[states]") {
    StudioDriver studio;
    studio.scratch.write("a.pal", "[0;1] 1 2 3\n[1;2] 4 5 6");
    studio.open(studio.scratch.write("a.ma", illness));
    studio.settle();
    CHECK(studio.colourAt(3, 0) == qRgb(4, 5, 6));
    auto& list = studio.find<QComboBox>("colours");
    list.setCurrentText("As declared");
    emit list.activated(list.currentIndex());
    studio.settle();
    CHECK(studio.colourAt(3, 0) == qRgb(255, 0, 0));
    CHECK(studio.problems().isEmpty());
}

TEST_CASE("a view lists an array once and no inner port, and raises the declared relief", "[arrays]") {
    StudioDriver studio;
    studio.open(studio.scratch.write(
        "a.ma",
        cellModel("dim : (3,3) neighborPorts : s[3] clock inner : clock relief : bed initialPortValue : s [1, 2, 4]\n"
                  "attribute : height { 1 } attribute : bed { 2 }",
                  "rule : { ~s := ~s; } 100 { t }")));
    const auto shown = [&] {
        studio.settle();
        return studio.snapshot.frameOf(studio.bus.latest<studio::LayerChosen>().layer)->at(1, 1);
    };
    CHECK(entriesOf(studio, "port") == QStringList{"out", "s", "height", "bed"});
    CHECK(entriesOf(studio, "element") == QStringList{"Sum", "s!0", "s!1", "s!2"});
    CHECK(shown() == 7);
    CHECK(studio.find<viz::Legend>().title() == "Sum of s");
    studio.choose("element", "s!1");
    CHECK(shown() == 2);
    studio.choose("form", "Prisms");
    CHECK(studio.find<QComboBox>("heightPort").currentText() == "bed");
}

}  // namespace tessera::test
