#include <numeric>

#include <QDialogButtonBox>
#include <QPushButton>
#include <QSlider>
#include <QSpinBox>
#include <QTableWidget>
#include <QTest>

#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "viz/solid/solid_view.h"
#include "viz/views/view_panel.h"

namespace tessera::test {

namespace {

/// The pixels that are mostly of one primary: 0 red, 1 green, 2 blue.
QList<QPoint> pixelsOf(const QImage& image, int primary) {
    QList<QPoint> found;
    for (int y = 0; y < image.height(); y += 2) {
        for (int x = 0; x < image.width(); x += 2) {
            const std::array parts{qRed(image.pixel(x, y)), qGreen(image.pixel(x, y)), qBlue(image.pixel(x, y))};
            if (parts[primary] > 60 && parts[(primary + 1) % 3] + parts[(primary + 2) % 3] < 10) {
                found << QPoint(x, y);
            }
        }
    }
    return found;
}

}  // namespace

TEST_CASE("a view shows activity, the last change and the error, at the time of the cursor") {
    StudioDriver studio;
    studio.open(studio.scratch.write(
        "a.ma", cellModel("dim : (1,2) arithmetic : standard", "rule : { (0,0) - 0.25 } 100 { t }")));
    studio.bus.announce(studio::RunSetupChanged{simulation::RunFlags::parse("-q1 -c100ms")});
    REQUIRE(studio.reaches("Ready"));
    studio.setStopTime("2s");
    studio.runToEnd();
    studio.type("shownTime", "1100ms");
    for (const auto& [measure, value] :
         {std::pair{"Value", -2.0}, {"Activity", 2}, {"Last change", 0.8}, {"Error", 0.75}}) {
        studio.choose("measure", measure);
        CHECK(studio.snapshot.frames.at(0)->at(0, 1) == Approx(value));
    }
}

TEST_CASE("any slice of four dimensions can be shown, and a second view shows another") {
    StudioDriver studio;
    studio.open(studio.scratch.write(
        "a.ma", cellModel("dim : (2,2,2,3)",
                          "rule : { 1000 * cellPos(0) + 100 * cellPos(1) + 10 * cellPos(2) + cellPos(3) } 1 { t }")));
    studio.runToEnd();
    studio.choose("axes", "Axes 1 × 3");
    QTest::keyClick(&studio.find<QSpinBox>("plane"), Qt::Key_Up);
    studio.press("newView");
    studio.settle();
    CHECK(studio.panel<viz::ViewPanel>("view").csv() == "1000,1001,1002\n1100,1101,1102\n");
    CHECK(studio.panel<viz::ViewPanel>("view2").csv() == "0,100\n1000,1100\n");
}

TEST_CASE("in 3D, one port is draped over another, and a click picks the cell") {
    const std::string lattice = GENERATE("square", "hexagonal", "triangular");
    StudioDriver studio;
    studio.scratch.write("a.pal", "[0;1] 255 0 0\n[1;2] 0 255 0");
    studio.open(studio.scratch.write("a.ma", cellModel("dim : (7,7) neighborPorts : height lattice : " + lattice,
                                                       "rule : { ~out := if(cellPos(0) = 3 and cellPos(1) = 4, 1, 0); "
                                                       "~height := if(cellPos(0) = 0, 1, 0); } 1 { t }")));
    studio.runToEnd();
    for (const char* form : {"Height field", "Prisms"}) {
        studio.choose("form", form);
        auto& view = studio.find<viz::SolidView>();
        const auto greenTop = [&](const char* heights) {
            studio.choose("heightPort", heights);
            return pixelsOf(view.grabFramebuffer(), 1).value(0).y();
        };
        studio.find<QSlider>("relief").setValue(70);
        const int raised = greenTop("Port out");
        CHECK(raised < greenTop("Port height") - 20);
        const QList<QPoint> green = pixelsOf(view.grabFramebuffer(), 1);
        REQUIRE(green.size() > 20);
        QTest::mouseClick(&view, Qt::LeftButton, {},
                          std::accumulate(green.begin(), green.end(), QPoint()) / static_cast<double>(green.size()));
        CHECK(studio.bus.latest<studio::CellSelected>().cell == recording::CellPort{0, 0, {3 * 7 + 4}});
        studio.bus.announce(studio::CellSelected{});
    }
}

TEST_CASE("a slice or a threshold uncovers the voxel in the middle") {
    StudioDriver studio;
    studio.scratch.write("a.pal", "[0;1] 255 0 0\n[1;2] 0 255 0");
    studio.open(
        studio.scratch.write("a.ma", cellModel("dim : (3,3,3) initialRange : (1,1,1) 1", "rule : { } 1 { t }")));
    studio.choose("form", "Voxels");
    auto& view = studio.find<viz::SolidView>();
    const auto sees = [&](int primary) { return !pixelsOf(view.grabFramebuffer(), primary).isEmpty(); };
    CHECK((sees(0) && !sees(1)));
    studio.find<QSlider>("slice").setValue(50);
    CHECK((sees(0) && sees(1)));
    studio.find<QSlider>("slice").setValue(100);
    studio.type("leastShown", "0.5");
    CHECK((!sees(0) && sees(1)));
}

TEST_CASE("the palette editor recolours the view, and keeps the file's layout") {
    StudioDriver studio;
    studio.scratch.write("a.pal", "VALIDSAVEDFILE\n255,0,0\n0,1\n");
    studio.open(studio.scratch.write("a.ma", cellModel("dim : (30,30)", "rule : { } 1 { t }")));
    studio.onDialog([&](QWidget& dialog) {
        dialog.findChild<QTableWidget*>()->item(0, 2)->setText("#0000ff");
        dialog.findChild<QDialogButtonBox*>()->button(QDialogButtonBox::Save)->click();
    });
    studio.press("editPalette");
    CHECK(studio.colourAt(1, 1) == qRgb(0, 0, 255));
    CHECK(studio.scratch.read("a.pal") == "VALIDSAVEDFILE\n0,0,255\n0,1\n");
}

}  // namespace tessera::test
