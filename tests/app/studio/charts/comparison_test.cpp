#include <malloc.h>
#include <numeric>

#include <QDialog>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QTableWidget>
#include <QTest>

#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "viz/charts/chart_panel.h"
#include "viz/comparison/comparison_panel.h"
#include "viz/comparison/comparison_setup.h"
#include "viz/comparison/comparison_table.h"
#include "viz/comparison/tile_grid.h"
#include "viz/flat/cell_view.h"

namespace tessera::test {

namespace {

viz::ComparisonPanel& openHeart(StudioDriver& studio, const QString& stop) {
    studio.open(projectFile("models/heart/heart.ma"));
    studio.setStopTime(stop);
    studio.setFullSpeed();
    auto& panel = studio.panel<viz::ComparisonPanel>("comparison");
    studio.type("commonFlags", "-c5ms");
    return panel;
}

}  // namespace

TEST_CASE("a four-way heart comparison has the table of tessera sweep, and linked tiles and charts") {
    StudioDriver studio;
    auto& panel = openHeart(studio, "20s");
    studio.choose("method", "Plain quantum");
    studio.type("values", "1,20");
    studio.choose("method", "Narrower after an output");
    studio.type("values", "1");
    studio.click("compare");
    studio.finishComparing();

    studio.scratch.write("list", "-q1\n-q20\n-q1 -Y0.5\n");
    const std::string heart = projectFile("models/heart/heart.ma");
    REQUIRE(studio.exportTo("table.csv", "comparison").isEmpty());
    // All columns but the wall time are compared.
    CHECK(studio.scratch.output("cut -d, -f1-12,14 table.csv") ==
          studio.scratch.output("tessera sweep '" + heart + "' -t00:00:20:000 -c5ms --list list | cut -d, -f1-12,14"));

    auto& table = *panel.findChild<viz::ComparisonTable*>();
    table.sortByColumn(viz::ComparisonTable::Outputs, Qt::AscendingOrder);
    CHECK((table.item(0, 0)->text() == "Quantum 20" && table.item(3, 0)->text() == "Exact"));
    const viz::PlotData& error = panel.findChild<viz::ChartPanel*>("comparison-error")->plotData();
    CHECK(error.curves.at(2).points.back().y() ==
          table.item(0, viz::ComparisonTable::SummedError)->data(Qt::UserRole).toDouble());
    QStringList best;
    for (const viz::Curve& run : panel.findChild<viz::ChartPanel*>("comparison-trade-off")->plotData().curves) {
        best << (run.style == viz::Curve::Style::MarkedDots ? run.name : QString());
    }
    CHECK((best.contains("Quantum 1") && best.contains("Quantum 20")));

    const QList<viz::CellView*> tiles = panel.findChildren<viz::CellView*>();
    REQUIRE(tiles.size() == 4);
    tiles[1]->zoom(2, {10, 10});
    CHECK(tiles[3]->cellAt({20, 20}) == tiles[1]->cellAt({20, 20}));
    CHECK(tiles[3]->centreOf({1, 0}).x() - tiles[3]->centreOf({0, 0}).x() > tiles[3]->width() / 5.0);
    tiles[1]->fit();
    QTest::mouseClick(tiles[2], Qt::LeftButton, {}, tiles[2]->centreOf({2, 2}).toPoint());
    studio.settle();
    const std::vector<viz::Curve> curves = panel.cellChart().plotData().curves;
    REQUIRE(curves.size() == 4);
    CHECK(curves[2].points.size() < curves[1].points.size());

    studio.choose("compared", "Difference");
    const double distance = std::abs(curves[2].points.back().y() - curves[0].points.back().y());
    CHECK(distance > 0.1);
    CHECK(std::stod(panel.tiles().csv().substr(
              panel.tiles().csv().find(QString::number(distance, 'g', 17).left(4).toStdString()))) == Approx(distance));
    const auto colourOf = [&](int tile) {
        return tiles[tile]->grabFramebuffer().pixel(tiles[tile]->centreOf({1, 1}).toPoint());
    };
    CHECK((colourOf(0) == qRgb(0x44, 0x01, 0x54) && colourOf(2) == qRgb(0xFD, 0xE7, 0x25)));

    REQUIRE(studio.exportTo("all.pdf", "comparison", {1000, 800}).isEmpty());
    CHECK_THAT(studio.scratch.output("pdftotext all.pdf -"),
               has("Exact") && has("Error against outputs") &&
                   has(table.item(1, viz::ComparisonTable::Outputs)->text().toStdString()));
}

TEST_CASE("the panel finds a quantum for an error") {
    StudioDriver studio;
    auto& panel = openHeart(studio, "2s");
    studio.type("budget", "500");
    studio.click("tune");
    studio.finishComparing();
    const auto& table = *panel.findChild<viz::ComparisonTable*>();
    REQUIRE(table.rowCount() > 2);
    for (int row = 1; row < table.rowCount(); ++row) {
        CHECK(table.item(row, viz::ComparisonTable::SummedError)->data(Qt::UserRole).toDouble() <= 500);
        CHECK(table.item(row, viz::ComparisonTable::Outputs)->data(Qt::UserRole).toDouble() <
              table.item(0, viz::ComparisonTable::Outputs)->data(Qt::UserRole).toDouble());
    }
}

TEST_CASE("finding, suggesting or loading runs keeps those that the user has listed") {
    const std::string button = GENERATE("tune", "suggest", "loadList");
    StudioDriver studio;
    studio.scratch.write("more.txt", "-q3\n-q7\n");
    studio.open(studio.scratch.write("a.ma", cellModel("dim : (2,2)", "rule : { (0,0) + 0.5 } 100 { t }")));
    studio.setStopTime("2s");
    studio.setFullSpeed();
    auto& setup = studio.panel<viz::ComparisonPanel>("comparison").setup();
    const QString own = "% Mine\n-q3 % coarse\n--seed 4";
    setup.setList(own);
    studio.type("budget", "50");
    const auto press = [&] {
        if (button == "loadList") {
            studio.onDialog([](QWidget& dialog) {
                dialog.findChild<QLineEdit*>("fileNameEdit")->setText("more.txt");
                dynamic_cast<QDialog&>(dialog).accept();
            });
        }
        studio.click(QString::fromStdString(button));
        if (button != "loadList") {
            studio.finishComparing();
        }
        return setup.list().toStdString();
    };
    const std::string list = press();
    CHECK(list.starts_with(own.toStdString() + '\n'));
    CHECK(std::ranges::count(list, '-') > own.count('-'));
    CHECK(press() == list);
}

TEST_CASE("the panel sweeps parameters and seeds, and names a mistake's line") {
    StudioDriver studio;
    studio.open(projectFile("models/surface-tension/surface-tension.ma"));
    studio.setFullSpeed();
    auto& panel = studio.panel<viz::ComparisonPanel>("comparison");
    panel.setup().setList("-q1\n-qx");
    studio.click("compare");
    CHECK(studio.find<QLabel>("comparisonStatus").text().startsWith("Line 2: "));
    panel.setup().setList({});
    studio.choose("method", "Parameter density");
    studio.type("values", "0,1");
    studio.choose("method", "Seed");
    studio.type("values", "7");
    studio.click("compare");
    studio.finishComparing();
    std::vector<double> sums;
    for (const auto& frame : studio.snapshot.frames) {
        if (frame->layer.variant) {
            sums.push_back(std::accumulate(frame->values.begin(), frame->values.end(), 0.0));
        }
    }
    REQUIRE(sums.size() == 3);
    CHECK((sums[0] == 0 && sums[1] == 1600 && sums[2] > 0 && sums[2] < 1600));
}

TEST_CASE("twenty comparisons of ten runs hold no more memory than five") {
    StudioDriver studio;
    openHeart(studio, "2s");
    studio.choose("method", "Plain quantum");
    studio.type("values", "1:9");
    std::vector<std::size_t> held;
    for (int repeat = 0; repeat < 20; ++repeat) {
        studio.click("compare");
        studio.finishComparing();
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        // Up to 4 MB of the memory in use depends on what was painted last, so each sample follows the same paints.
        for (int paint = 0; paint < 3; ++paint) {
            studio.window.update();
            QTest::qWait(40);
        }
        held.push_back(mallinfo2().uordblks + mallinfo2().hblkhd);
    }
    CHECK(studio.find<QLabel>("comparisonStatus").text() == "Compared 10 runs");
    // A single sample may still catch a passing buffer, so the least of five counts at both ends.
    CAPTURE(held);
    CHECK(std::ranges::min(std::span(held).last(5)) <= std::ranges::min(std::span(held).first(5)) + (2 << 20));
}

TEST_CASE("the chart of half a million steps holds a bounded series, with both extremes") {
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", cellModel("", "rule : { remainder((0,0) + 1, 1000) } 1 { t }")));
    studio.clickCell(0, 0);
    studio.setStopTime("500s");
    studio.runToEnd();
    CHECK(studio.snapshot.outputs == 500'000);
    const auto& samples = studio.snapshot.traces.at(0)->series.at(0).samples();
    CHECK(samples.size() <= recording::Series::mostSamples);
    CHECK(std::ranges::max(samples, {}, &recording::Sample::value).value == 999);
    CHECK(samples.back().time == Time::fromSeconds(500));
}

}  // namespace tessera::test
