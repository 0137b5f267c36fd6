#include <QComboBox>
#include <QMenu>
#include <QSpinBox>
#include <QTest>
#include <QWheelEvent>

#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "viz/colours/legend.h"
#include "viz/flat/cell_view.h"

namespace tessera::test {

namespace {

constexpr QRgb red = qRgb(255, 0, 0);
constexpr QRgb green = qRgb(0, 255, 0);
constexpr QRgb blue = qRgb(0, 0, 255);
const std::string primaries = "[0;1] 255 0 0 % none\n[1;2] 0 255 0\n[2;3] 0 0 255\n";

}  // namespace

TEST_CASE("rows run down and columns across, in the palette's colours") {
    StudioDriver studio;
    studio.scratch.write("a.pal", primaries);
    studio.open(studio.scratch.write(
        "a.ma", cellModel("dim : (2,3) initialRowValue : 0 001 1 209", "rule : { (0,0) } 1 { t }")));
    CHECK(studio.colourAt(0, 0) == red);
    CHECK(studio.colourAt(0, 2) == green);
    CHECK(studio.colourAt(1, 0) == blue);
    CHECK(studio.colourAt(1, 2) == viz::ColourScale::outsidePaletteColour);
    auto& view = studio.find<viz::CellView>();
    CHECK(view.centreOf({0, 1}).y() > view.centreOf({0, 0}).y());
    CHECK(studio.find<viz::Legend>().labels() == QStringList{"none", "1 to 2", "2 to 3"});

    QTest::keyClick(&studio.find<QComboBox>("colours"), Qt::Key_Home);
    CHECK(studio.colourAt(1, 2) == qRgb(0xFD, 0xE7, 0x25));
    CHECK(studio.find<viz::Legend>().labels().contains("8"));
}

TEST_CASE("hexagons and triangles are drawn and picked by their real shapes") {
    const Lattice lattice(GENERATE(Lattice::Kind::Hexagonal, Lattice::Kind::Triangular));
    const auto [rows, columns] = GENERATE(table<int, int>({{20, 16}, {5, 3}}));
    StudioDriver studio;
    studio.scratch.write("a.pal", primaries);
    studio.open(studio.scratch.write(
        "a.ma",
        cellModel(fmt::format("dim : ({0},{1}) lattice : {2} initialRange : (0,0) 1 (0,{4}) 1 ({3},0) 1 ({3},{4}) 1",
                              rows, columns, lattice.name(), rows - 1, columns - 1),
                  "rule : { } 1 { t }")));
    auto& view = studio.find<viz::CellView>();
    for (int row = 0; row < rows; ++row) {
        CHECK(studio.colourAt(row, 1) == red);
    }
    const QImage image = view.grabFramebuffer();
    const double scale =
        (view.centreOf({2, 0}) - view.centreOf({0, 0})).x() / (lattice.centre({0, 2}).x - lattice.centre({0, 0}).x);
    for (const QPoint cell : {QPoint(0, 0), {columns - 1, 0}, {0, rows - 1}, {columns - 1, rows - 1}}) {
        const Point centre = lattice.centre({cell.y(), cell.x()});
        for (const Point corner : lattice.outline({cell.y(), cell.x()})) {
            const QPointF spoke = QPointF(corner.x - centre.x, corner.y - centre.y) * scale;
            CHECK(image.pixel((view.centreOf(cell) + 0.65 * spoke).toPoint()) == green);
            CHECK(image.pixel((view.centreOf(cell) + spoke + 5 * spoke / std::hypot(spoke.x(), spoke.y())).toPoint()) !=
                  green);
            std::optional<QPoint> clicked;
            const QObject listener;
            QObject::connect(&view, &viz::CellView::cellClicked, &listener, [&](QPoint at) { clicked = at; });
            QTest::mouseClick(&view, Qt::LeftButton, {}, (view.centreOf(cell) + 0.8 * spoke).toPoint());
            CHECK(clicked == cell);
        }
    }
}

TEST_CASE("the view shows the chosen plane and port") {
    StudioDriver studio;
    studio.scratch.write("a.pal", primaries);
    studio.open(studio.scratch.write(
        "a.ma", cellModel("dim : (2,2,2) neighborPorts : a", "rule : { ~out := cellPos(2); ~a := 2; } 1 { t }")));
    studio.press("run");
    REQUIRE(studio.reaches("Finished"));
    CHECK(studio.colourAt(0, 0) == red);
    QTest::keyClick(&studio.find<QSpinBox>("plane"), Qt::Key_Up);
    CHECK(eventually([&] { return studio.colourAt(0, 0) == green; }));
    QTest::keyClick(&studio.find<QComboBox>("port"), Qt::Key_Down);
    // The palette is that of `out`, until the user chooses it for this port too.
    CHECK(eventually([&] { return studio.colourAt(0, 0) == qRgb(0x44, 0x01, 0x54); }));
    studio.choose("colours", "a.pal");
    CHECK(studio.colourAt(0, 0) == blue);
}

TEST_CASE("the wheel zooms about the pointer, dragging pans, and Fit undoes both") {
    StudioDriver studio;
    studio.open(projectFile("models/fire/fire.ma"));
    auto& view = studio.find<viz::CellView>();
    const QPoint ignition(26, 98);
    const QPointF start = view.centreOf(ignition);
    const QRgb burning = studio.colourAt(98, 26);
    const double width = view.centreOf({1, 0}).x() - view.centreOf({0, 0}).x();

    QWheelEvent wheel(start, view.mapToGlobal(start), {}, {0, 4 * 120}, Qt::NoButton, Qt::NoModifier, Qt::NoScrollPhase,
                      false);
    QApplication::sendEvent(&view, &wheel);
    CHECK(view.cellAt(start) == ignition);
    CHECK(view.centreOf({1, 0}).x() - view.centreOf({0, 0}).x() > 2 * width);

    QTest::mousePress(&view, Qt::LeftButton, {}, {100, 100});
    QTest::mouseMove(&view, {160, 70});
    QTest::mouseRelease(&view, Qt::LeftButton, {}, {160, 70});
    CHECK(view.cellAt(start + QPointF(60, -30)) == ignition);
    CHECK(studio.colourAt(98, 26) == burning);
    CHECK(studio.colourAt(98, 27) != burning);

    studio.press("fit");
    CHECK(view.centreOf(ignition) == start);
}

TEST_CASE("the dark theme reaches the view") {
    StudioDriver studio;
    studio.open(projectFile("models/fire/fire.ma"));
    const auto corner = [&] { return qGray(studio.find<viz::CellView>().grabFramebuffer().pixel(1, 1)); };
    studio.press("darkTheme");
    CHECK(eventually([&] { return corner() < 60; }));
    studio.press("lightTheme");
    CHECK(eventually([&] { return corner() > 240; }));
}

}  // namespace tessera::test
