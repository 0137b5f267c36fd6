#include <QDockWidget>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>

#include "editor/code_editor.h"
#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/graphs.h"
#include "viz/flat/cell_view.h"
#include "viz/solid/solid_view.h"

namespace tessera::test {
namespace {

void openTowns(StudioDriver& studio) {
    studio.scratch.write("p.geojson",
                         featuresOf({{R"("name": "West End", "ill": 1)", rectangle(10, 45, 10.03, 45.01)},
                                     {R"("name": "Middle", "ill": 0)", rectangle(10.03, 45, 10.04, 45.02)},
                                     {R"("name": "East", "ill": 0)", rectangle(10.04, 45, 10.06, 45.02)}}));
    studio.scratch.write("m.pal", "[0;0] 0 0 255\n[1;1] 255 0 0\n[5;5] 0 255 0\n");
    studio.open(
        studio.scratch.write("m.ma", graphModel("cells : p.geojson neighborPorts : ill",
                                                "rule : { ~ill := max(self~ill, max(n~ill for n)); } 1000 { t }")));
    studio.settle();
}

/// The colour on screen just below the middle of a cell, clear of the value that is written there.
QRgb shownNear(StudioDriver& studio, int cell) {
    auto& view = studio.find<viz::CellView>();
    return view.grab().toImage().pixel((view.centreOf({cell, 0}) + QPointF(0, 28)).toPoint());
}

}  // namespace

TEST_CASE("a graph is a map of its polygons, which can be run, picked, raised and exported", "[graphs]") {
    StudioDriver studio;
    openTowns(studio);
    CHECK(shownNear(studio, 0) == qRgb(255, 0, 0));
    CHECK(shownNear(studio, 1) == qRgb(0, 0, 255));
    studio.setStopTime("1s");
    studio.runToEnd();
    studio.clickCell(0, 1);
    studio.settle();
    CHECK(shownNear(studio, 1) == qRgb(255, 0, 0));
    CHECK(studio.bus.latest<studio::CellSelected>().cell == recording::CellPort{0, 1, {1}});
    CHECK(studio.chartPoints().back().y() == 1);

    CHECK(studio.exportTo("a.svg").isEmpty());
    CHECK_THAT(studio.scratch.read("a.svg"),
               has("#ff0000") && has("#0000ff") && has("Longitude (°)") && has("West End"));
    CHECK(studio.exportTo("a.csv").isEmpty());
    CHECK(studio.scratch.read("a.csv") == "name,value\nWest End,1\nMiddle,1\nEast,0\n");
    CHECK(studio.exportTo("a.gpkg").isEmpty());
    CHECK_THAT(studio.scratch.output("ogrinfo -al a.gpkg -where 'ill = 0'"),
               has("name (String) = East") && has("Feature Count: 1"));

    studio.choose("form", "Prisms");
    studio.settle();
    const QImage solid = studio.find<viz::SolidView>().grabFramebuffer().convertToFormat(QImage::Format_RGB32);
    const std::span pixels(reinterpret_cast<const QRgb*>(solid.constBits()), solid.sizeInBytes() / sizeof(QRgb));
    CHECK(std::ranges::count_if(
              pixels, [](QRgb pixel) { return qRed(pixel) > 100 && qGreen(pixel) + qBlue(pixel) == 0; }) > 1000);
    CHECK(std::ranges::count_if(
              pixels, [](QRgb pixel) { return qBlue(pixel) > 100 && qGreen(pixel) + qRed(pixel) == 0; }) > 300);
}

TEST_CASE("the brush writes the cells of a graph by name", "[graphs]") {
    StudioDriver studio;
    openTowns(studio);
    studio.press("brush");
    studio.type("brushValue", "5");
    studio.stroke({0, 0}, {0, 0});
    CHECK(eventually([&] { return shownNear(studio, 0) == qRgb(0, 255, 0); }));
    CHECK_THAT(studio.textOf("m-painted.inc"), has("initialRange : ~ill \"West End\" 5"));

    studio.choose("brushTarget", "Zone");
    studio.stroke({1, 0}, {2, 0});
    CHECK_THAT(studio.textOf("m-painted.inc"), has("zone : barrier { Middle East }"));
    CHECK(eventually([&] { return !studio.bus.latest<studio::RunChanged>().run->model->spaces[0].zones.empty(); }));
    studio.settle();

    studio.choose("brushTarget", "Cells of the run");
    studio.stroke({2, 0}, {2, 0});
    CHECK(eventually([&] { return shownNear(studio, 2) == qRgb(0, 255, 0); }));
    CHECK_THAT(studio.snapshot.interventions.at(0).text(), has("@c(East)~ill=5"));
}

TEST_CASE("a log of Cadmium opens in the window, and is placed on polygons", "[graphs]") {
    StudioDriver studio;
    const auto shapes =
        studio.scratch.write("p.geojson", featuresOf({{R"("code": "b")", rectangle(0, 0, 1000, 1000)},
                                                      {R"("code": "a")", rectangle(1000, 0, 2000, 1000)}}));
    studio.open(studio.scratch.write(
        "log.csv",
        "time;model_id;model_name;port_name;data\n0;1;a;outputNeighborhood;<1>\n0;2;b;outputNeighborhood;<2>\n"));
    const auto graph = [&] { return studio.bus.latest<studio::RunChanged>().run->spaces[0].lattice.graph(); };
    CHECK(graph()->places.polygons.empty());
    studio.onDialog([&](QWidget& dialog) {
        dynamic_cast<QFileDialog&>(dialog)
            .findChild<QLineEdit*>("fileNameEdit")
            ->setText(QString::fromStdString(shapes));
        static_cast<QDialog&>(dialog).accept();
    });
    studio.press("placeLog");
    REQUIRE(eventually([&] { return !graph()->places.polygons.empty(); }));
    studio.settle();
    auto& view = studio.find<viz::CellView>();
    CHECK(view.centreOf({0, 0}).x() > view.centreOf({1, 0}).x());
}

}  // namespace tessera::test
