#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QTest>

#include "editor/code_editor.h"
#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "viz/flat/cell_view.h"
#include "viz/solid/solid_mesh.h"

namespace tessera::test {

namespace {

/// A ridge that runs from north to south.
constexpr const char* ridge =
    "ncols 5\nnrows 3\nxllcorner 500000\nyllcorner 4000000\ncellsize 30\n1 11 21 11 1\n1 11 21 11 1\n1 11 21 11 1\n";

}  // namespace

TEST_CASE("New from a Landscape tells what is wrong, and then writes and opens the model") {
    StudioDriver studio;
    const QString raster = studio.scratch.write("dem.asc", ridge).c_str();
    studio.onDialog([&](QWidget& dialog) {
        auto* create = dialog.findChild<QPushButton*>("create");
        const auto reportFor = [&](const QString& file) {
            dialog.findChild<QLineEdit*>("flood-elevation")->setText(file);
            create->click();
            const auto* report = dialog.findChild<QLabel*>("report");
            eventually([&] { return !report->text().startsWith("Reading"); });
            return report->text().toStdString();
        };
        dialog.findChild<QComboBox*>("kind")->setCurrentIndex(1);
        dialog.findChild<QLineEdit*>("folder")->setText((studio.scratch / "made").c_str());
        CHECK(!create->isEnabled());
        CHECK_THAT(reportFor(raster + "x"), has("there is no such file"));
        CHECK_THAT(reportFor(raster), has("3 rows and 5 columns"));
        dialog.close();
    });
    studio.press("newLandscape");
    REQUIRE(studio.reaches("Ready"));
    CHECK(studio.bus.latest<studio::ModelFileChosen>().path.endsWith("made/flood.ma"));
}

TEST_CASE("a map has shaded relief, a live front and coordinates under the pointer") {
    StudioDriver studio;
    studio.scratch.write("dem.asc", ridge);
    studio.scratch.write("a.pal", "[-1;9] 100 100 100");
    studio.open(studio.scratch.write(
        "a.ma",
        "[top] components : c [r] rule : { } 1 { t } [c] type : cell localTransition : r attribute : height dem.asc "
        "neighborPorts : out \"Arrival\" initialValue : -1 initialRange : (0,0)..(2,0) 0"));
    studio.settle();
    CHECK(studio.colourAt(1, 0) == viz::PlanePicture::frontColour);
    CHECK(
        (qRed(studio.colourAt(1, 1)) > 105 && qRed(studio.colourAt(1, 2)) == 100 && qRed(studio.colourAt(1, 3)) < 80));
    auto& view = studio.find<viz::CellView>();
    QTest::mouseMove(&view, view.centreOf({3, 0}).toPoint());
    CHECK(eventually([&] { return studio.find<QLabel>("place").text() == "500105, 4000075"; }));
    studio.find<QAction>("shading").trigger();
    studio.find<QAction>("front").trigger();
    CHECK((qRed(studio.colourAt(1, 0)) == 100 && qRed(studio.colourAt(1, 3)) == 100));
}

TEST_CASE("a height field that shows only every so many cells keeps the colours of all") {
    recording::Frame frame{{}, Lattice(), 300, 300, 1, std::vector(90'000, 0.0)};
    frame.values[101 * 300 + 7] = 1;
    viz::Solid solid;
    solid.colours.frame = solid.heights = std::make_shared<const recording::Frame>(frame);
    const viz::SolidMesh mesh = viz::buildMesh(solid);
    CHECK(mesh.faces.size() == 22'500);
    CHECK(mesh.texture.pixel(7, 101) == solid.colours.scale.colourOf(1));
    CHECK(mesh.texture.pixel(6, 101) == solid.colours.scale.colourOf(0));
}

TEST_CASE("painting an ignition into a new wildfire lights the cell, and leaves the model's other lines whole") {
    StudioDriver studio;
    const std::string inputs = projectFile("models/wildfire").string();
    studio.scratch.output("tessera new wildfire fire --fuel '" + inputs + "/fuel.asc' --elevation '" + inputs +
                          "/elevation.asc'");
    studio.open(studio.scratch / "fire/wildfire.ma");
    const QString before = studio.editor().text();
    studio.press("brush");
    studio.clickCell(40, 40);
    REQUIRE(eventually([&] { return studio.editor().text() != before; }));
    CHECK(studio.editor().text().remove("initialCellsValue : wildfire.val\n") == before);
    REQUIRE(studio.reaches("Ready"));
    studio.settle();
    CHECK(studio.problems().isEmpty());
    CHECK(studio.snapshot.frameOf({})->at(40, 40) == 1);
}

}  // namespace tessera::test
