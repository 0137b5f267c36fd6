#include <ranges>

#include <QCheckBox>
#include <QPainter>
#include <QSlider>
#include <QTest>

#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "viz/colours/legend.h"
#include "viz/flat/cell_view.h"
#include "viz/flat/vector_lines.h"
#include "viz/layers/layers_pane.h"
#include "viz/solid/solid_view.h"
#include "viz/views/view_panel.h"

namespace tessera::test {

namespace {

constexpr QRgb ownRed = 0xFFC80000;
constexpr QRgb plainBlue = 0xFF0072B2;

/// Cells of 10 m from (500000, 4000000), with a wall in the second column.
void openRoom(StudioDriver& studio) {
    studio.scratch.write("a.pal", "[0;2000] 200 0 0");
    studio.scratch.write(
        "ground.asc",
        "ncols 4\nnrows 3\nxllcorner 500000\nyllcorner 4000000\ncellsize 10\n0 0 0 0\n0 0 0 0\n0 0 0 0\n");
    studio.open(
        studio.scratch.write("a.ma",
                             "[top] components : c [r] rule : { } 1 { t } [c] type : cell localTransition : r\n"
                             "attribute : wall { if(cellPos(1) = 1, 1, 0) } \"Walls\" attribute : ground ground.asc "
                             "initialValue : { power(10, cellPos(1)) }"));
    studio.press("stack");
    studio.settle();
}

/// Counts how often the widget over a view's cells is painted.
struct OverlayPaints : QObject {
    explicit OverlayPaints(const QWidget& view) { view.findChild<QWidget*>()->installEventFilter(this); }

    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        count += event->type() == QEvent::Paint ? 1 : 0;
        return false;
    }

    int count = 0;
};

}  // namespace

TEST_CASE("lines and axes are painted again when the view is zoomed") {
    StudioDriver studio;
    openRoom(studio);
    const bool isFlat = GENERATE(true, false);
    studio.choose("form", isFlat ? "2D" : "Height field");
    QTest::qWait(300);
    const QWidget& view = isFlat ? static_cast<QWidget&>(studio.find<viz::CellView>()) : studio.find<viz::SolidView>();
    OverlayPaints paints(view);
    studio.find<viz::ViewPanel>().zoom(1.5);
    CHECK(eventually([&] { return paints.count > 0; }));
}

TEST_CASE("layers are added, styled and ordered, have legends, and come back with the model") {
    StudioDriver studio;
    openRoom(studio);
    studio.press("addCells");
    studio.choose("layerSource", "Walls");
    studio.choose("layerColours", "Blue");
    CHECK((studio.colourAt(1, 1) == plainBlue && studio.colourAt(1, 2) == ownRed));
    CHECK(studio.find<viz::Legend>().otherTitles() == QStringList{"Walls"});
    studio.find<QSlider>("layerOpacity").setValue(50);
    CHECK(studio.colourAt(1, 1) == qRgb(100, 57, 89));
    studio.press("lowerLayer");
    CHECK(studio.colourAt(1, 1) == ownRed);
    studio.press("raiseLayer");

    REQUIRE(studio.exportTo("a.svg").isEmpty());
    CHECK_THAT(studio.scratch.read("a.svg"),
               has(">Walls<") && has("#643959") && has("Easting (km)") && has(">500.02<") && !has(">N<"));
    studio.window.close();
    StudioDriver again;
    again.open(studio.scratch / "a.ma");
    again.settle();
    CHECK(again.colourAt(1, 1) == qRgb(100, 57, 89));
}

TEST_CASE("a raster of another cell size and shapes lie where their coordinates say, or the layer says why not") {
    StudioDriver studio;
    openRoom(studio);
    const auto add = [&](const std::string& name, const std::string& text) {
        studio.find<viz::LayersPane>().addFile(QString::fromStdString(studio.scratch.write(name, text)));
        studio.settle();
    };
    add("scar.asc", "ncols 2\nnrows 1\nxllcorner 500000\nyllcorner 4000000\ncellsize 20\n0 1\n");
    studio.choose("layerColours", "Blue");
    studio.find<QSlider>("layerOpacity").setValue(100);
    CHECK((studio.colourAt(1, 2) == plainBlue && studio.colourAt(2, 3) == plainBlue));
    CHECK((studio.colourAt(0, 2) == ownRed && studio.colourAt(1, 1) == ownRed));

    add("wells.csv", "x,y\n500015,4000025\n");
    viz::PlanePicture picture;
    studio.find<viz::ViewPanel>().stack().addTo(picture);
    CHECK(picture.sheets.back().shapes == QList<QPolygonF>{QPolygonF{{1.5, 0.5}}});
    CHECK(studio.problems().isEmpty());

    add("far.asc", "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 20\n1\n");
    CHECK_THAT(studio.problems().join("").toStdString(),
               has("'far.asc' is not drawn") && has("no values where the cells lie"));
    studio.press("removeLayer");
    CHECK(studio.problems().isEmpty());
}

TEST_CASE("a logarithmic scale gives equal factors equal parts of the map") {
    StudioDriver studio;
    openRoom(studio);
    studio.choose("colours", "Viridis");
    studio.find<QCheckBox>("layerLogarithmic").setChecked(true);
    CHECK(studio.find<viz::Legend>().labels() == QStringList{"1", "10", "100", "1000"});
    CHECK(studio.colourAt(0, 1) == viz::ColourScale().colourOf(1 / 3.0));
    CHECK(studio.colourAt(0, 2) == viz::ColourScale().colourOf(2 / 3.0));
}

TEST_CASE("the streamlines of a rigid rotation are circles") {
    std::array<recording::Frame, 2> parts{{{{}, Lattice(), 100, 100}, {{}, Lattice(), 100, 100}}};
    for (int cell = 0; cell < 10'000; ++cell) {
        const auto [row, column] = std::div(cell, 100);
        const bool isInRing = std::abs(std::hypot(row - 49.5, column - 49.5) - 30) < 4;
        parts[0].values.push_back(isInRing ? row - 49.5 : 0);
        parts[1].values.push_back(isInRing ? column - 49.5 : 0);
    }
    const viz::Sheet sheet{
        .kind = viz::Sheet::Kind::Streamlines,
        .frames = {std::make_shared<recording::Frame>(parts[0]), std::make_shared<recording::Frame>(parts[1])}};
    QImage image(500, 500, QImage::Format_RGB32);
    image.fill(Qt::white);
    QPainter painter(&image);
    viz::paintStreamlines(painter, QTransform::fromScale(5, 5), image.rect(), sheet);
    painter.end();
    // Lines that spiralled would leave the ring, and end there, within a few steps.
    int raysCrossed = 0;
    for (int degrees = 0; degrees < 360; ++degrees) {
        const QLineF ray = QLineF::fromPolar(1, degrees).translated(250, 250);
        raysCrossed +=
            std::ranges::any_of(std::views::iota(250, 350),
                                [&](int half) { return qGray(image.pixel(ray.pointAt(half / 2.0).toPoint())) < 200; })
                ? 1
                : 0;
    }
    CHECK(raysCrossed > 320);
    CHECK(viz::longestOf(sheet) == Approx(33.5).margin(0.5));
}

TEST_CASE("a script lays out lettered panels of several ports, and a 3D view states its exaggeration") {
    Scratch scratch;
    scratch.write("dem.asc", "ncols 4\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 50\n0 0 10 10\n0 0 10 10\n");
    scratch.write("a.ma",
                  "[top] components : c [r] rule : { } 1 { t } [c] type : cell localTransition : r initialValue : 0\n"
                  "attribute : height dem.asc \"Ground\" \"m\" attribute : secret { 3 } \"Secret\" inner : secret");
    const std::string program = std::string("'") + TESSERA_STUDIO_PROGRAM + "' a.ma --until 1s --export a.pdf ";
    const ProgramResult made = scratch.shell(program +
                                             "--panel view2:secret --panel view --port height --form height --page "
                                             "columns=2 --page letters=yes --page width=180");
    REQUIRE(made.status == 0);
    // The highest cell rises by a fifth of the map's 200 m.
    CHECK_THAT(scratch.output("pdftotext -layout a.pdf - | tr -s ' '"),
               has("(a) Secret at 0 s (b) Ground at 0 s") && has("Heights × 4"));
    CHECK_THAT(scratch.output("pdfinfo a.pdf"), has("510 x 312"));
    REQUIRE(scratch.shell(program + "--page axes=no").status == 0);
    CHECK_THAT(scratch.output("pdftotext a.pdf -"), has("20 m") && !has("Easting"));
    CHECK_THAT(scratch.shell(program + "--port nothing").err, has("no port or attribute 'nothing'"));
    CHECK_THAT(scratch.shell(program + "--page width=3").err, has("the page's width cannot be '3'"));
}

}  // namespace tessera::test
