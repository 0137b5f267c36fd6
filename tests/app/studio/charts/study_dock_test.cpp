#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QRegularExpression>
#include <QTabWidget>
#include <QTest>
#include <QTreeWidget>

#include "editor/code_editor.h"
#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/studies.h"
#include "viz/charts/chart_panel.h"
#include "viz/charts/plot_view.h"
#include "viz/studies/study_panel.h"

namespace tessera::test {

namespace {

void openDecay(StudioDriver& studio, const std::string& study = "") {
    if (!study.empty()) {
        studio.scratch.write("m.study", study);
    }
    studio.open(studio.scratch.write("m.ma", decayModel));
    studio.setStopTime("2s");
    studio.press("show-study");
}

const viz::PlotData& chart(StudioDriver& studio, const QString& name) {
    return studio.find<viz::ChartPanel>(name).plotData();
}

}  // namespace

TEST_CASE("a study is ticked together, runs, is kept as a file that the command line shares, and comes back") {
    StudioDriver studio;
    openDecay(studio);
    studio.find<QTreeWidget>("studyFactors").topLevelItem(1)->setCheckState(0, Qt::Checked);
    CHECK(studio.runStudy() == "3 runs.");
    CHECK(studio.scratch.read("m.study") == "model : m.ma\nuntil : 2 s\nvary : rate = 0.05,0.1,0.15\n");
    const viz::PlotData& series = chart(studio, "studySeries");
    CHECK(
        (series.curves.at(2).name == "rate = 0.15" && series.curves[2].points.back().y() == Approx(60 * 0.85 * 0.85)));
    CHECK_THAT(studio.scratch.shell("tessera study m.study").err, has("picking up after 3 of 3"));

    studio.choose("studyQuestion", "What matters? Sobol's indices");
    CHECK(studio.find<QWidget>("studyOutdated").isVisible());
    studio.type("studySamples", "16");
    studio.find<QLineEdit>("studySeeds").setText("1");
    studio.find<QComboBox>("studyPort").setCurrentText("out");
    CHECK(studio.runStudy() == "48 runs.");
    CHECK(chart(studio, "studyIndices").categories == QStringList{"rate"});
    CHECK(studio.exportTo("all.png", "studyIndices studySeries studyMaps studyRuns studySummary", {1600, 1600})
              .isEmpty());
    CHECK(studio.exportTo("indices.csv", "studyIndices").isEmpty());
    CHECK_THAT(studio.scratch.read("indices.csv"), has("low,high\nAlone,rate,"));

    studio.open(studio.scratch.write("other/n.ma", decayModel));
    CHECK(chart(studio, "studyIndices").curves.empty());
    studio.open(studio.scratch / "m.ma");
    CHECK(eventually([&] { return !chart(studio, "studyIndices").curves.empty(); }));
}

TEST_CASE("a click on a dot opens that run, which can be kept beside later ones") {
    StudioDriver studio;
    openDecay(studio, "until : 2s\nflags : --set noise=1\nvary : rate = 0.5\nseeds : 7\n");
    studio.runStudy();
    auto& dots = studio.find<viz::ChartPanel>("studyRuns");
    studio.find<QTabWidget>("studyTabs").setCurrentWidget(&dots);
    QTest::qWait(200);
    const double total = dots.plotData().curves.at(0).points.at(0).y();
    auto& view = *dots.findChild<viz::PlotView*>();
    QTest::mouseClick(view.viewport(), Qt::LeftButton, {}, view.chart()->plotArea().center().toPoint());
    REQUIRE(studio.reaches("Finished"));
    studio.settle();
    const auto& measures = studio.panel<viz::ChartPanel>("measures");
    CHECK(measures.plotData().curves.at(0).points.back().y() == total);

    studio.find<QAction>("keepRun").trigger();
    studio.click("resetParameters");
    REQUIRE(eventually([&] {
        const auto& curves = measures.plotData().curves;
        return curves.size() == 2 && !curves[0].points.isEmpty() && curves[0].points.back().y() == Approx(48.6);
    }));
    const viz::Curve& kept = measures.plotData().curves[1];
    CHECK((kept.isDashed && kept.name.contains("rate = 0.5") && kept.points.back().y() == total));
}

TEST_CASE("a study can be paused and cancelled, and goes on from there") {
    StudioDriver studio;
    openDecay(studio, "until : 2000s\nflags : --set noise=1\nseeds : 1:2000\n");
    const QLabel& status = studio.find<QLabel>("studyStatus");
    studio.click("runStudy");
    REQUIRE(eventually([&] { return status.text().contains("left"); }));
    studio.click("pauseStudy");
    QTest::qWait(600);
    const QString paused = status.text();
    QTest::qWait(500);
    CHECK((paused.endsWith("paused") && status.text() == paused));
    studio.click("cancelStudy");
    REQUIRE(eventually([&] { return status.text().startsWith("Stopped after " + paused.section(' ', 0, 0)); }));
    CHECK(studio.runStudy() == "2000 runs.");
}

TEST_CASE("a fit is shown beside its data, and its values go into the model") {
    StudioDriver studio;
    studio.scratch.write("seen.csv", "time (s),total\n1,45\n2,33.75\n");
    openDecay(studio, "% A comment\nvary : rate = 0..0.5\nobserved : seen.csv\n");
    studio.runStudy();
    CHECK(studio.scratch.read("m.study").starts_with("% A comment\n"));
    CHECK(studio.find<QLabel>("studyBest").text().startsWith("rate = 0.25."));
    CHECK(chart(studio, "studySeries").curves.at(1).points == QList<QPointF>{{1000, 45}, {2000, 33.75}});
    studio.click("useFit");
    CHECK(studio.editor().text().contains(QRegularExpression(R"(rate : 0\.(25|2499)\d* 0 1)")));
    CHECK(eventually([&] { return studio.find<QWidget>("studyOutdated").isVisible(); }));
}

}  // namespace tessera::test
