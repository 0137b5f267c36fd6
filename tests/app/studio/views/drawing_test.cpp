#include <QTest>

#include "editor/code_editor.h"
#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "viz/colours/legend.h"
#include "viz/flat/cell_view.h"

namespace tessera::test {

TEST_CASE("a wildfire shows its fuels before it runs, and takes a firebreak that is drawn") {
    StudioDriver studio;
    studio.open(studio.scratch.write("fire.ma", R"([top]
components : land
[land]
dim : (20,30)
use : tessera/wildfire
give : fuel { if(cellPos(0) < 3, 8, 4) }
give : windSpeed 0
give : windFrom 0
give : adjustment 0.6
give : ignites { cellPos(1) = 0 }
)"));
    studio.settle();
    const QRgb shrubs = studio.colourAt(10, 25);
    CHECK(studio.colourAt(1, 25) != shrubs);
    const QStringList labels = studio.find<viz::Legend>().labels();
    CHECK((labels.contains("Shrubs") && labels.contains("Timber litter") && !labels.contains("Grass")));

    studio.press("draw");
    studio.choose("drawInput", "Firebreak");
    auto& view = studio.find<viz::CellView>();
    for (const QPoint cell : {QPoint(15, 0), QPoint(12, 10), QPoint(15, 19)}) {
        QTest::mouseClick(&view, Qt::LeftButton, {}, view.centreOf(cell).toPoint());
    }
    QTest::keyClick(&view, Qt::Key_Return);
    CHECK(studio.editor().text().endsWith("overlay : breaks fire-drawn.geojson where input breaks\n"));
    REQUIRE(eventually([&] {
        const auto& run = studio.bus.latest<studio::RunChanged>().run;
        return run && !run->spaces[0].roles.outlines.empty();
    }));
    studio.setStopTime("3h");
    studio.runToEnd();
    studio.settle();
    CHECK(studio.colourAt(10, 6) != shrubs);
    CHECK(studio.colourAt(10, 25) == shrubs);

    CHECK(studio.exportTo("fire.isochrones.geojson", {}, {}).isEmpty());
    CHECK_THAT(studio.scratch.read("fire.isochrones.geojson"), Catch::Contains(R"("hours": 1.0)"));
}

}  // namespace tessera::test
