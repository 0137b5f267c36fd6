#include <QComboBox>
#include <QDialogButtonBox>
#include <QLineEdit>
#include <QPushButton>
#include <QTableWidget>

#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "viz/colours/legend.h"
#include "viz/comparison/comparison_panel.h"
#include "viz/comparison/comparison_setup.h"
#include "viz/comparison/tile_grid.h"
#include "viz/views/view_panel.h"

namespace tessera::test {

namespace {

constexpr QRgb topOfViridis = 0xFFFDE725;
constexpr QRgb topOfInferno = 0xFFFCFFA4;

/// The last of 30 columns has a flame of 29, smoke of 2,900 and ash of 0.29.
std::filesystem::path writeBlaze(Scratch& scratch) {
    scratch.write("a.pal", "[0;99] 255 0 0 % Early");
    scratch.write("a.run", "until : 1s");
    return scratch.write(
        "a.ma", cellModel(R"(dim : (30,30) neighborPorts : out "Arrival" "min" flame "Flame length" "m" smoke ash)",
                          "rule : { ~out := 1; ~flame := cellPos(1); ~smoke := 100 * cellPos(1); "
                          "~ash := cellPos(1) / 100; } 100 { t }"));
}

void pickColours(StudioDriver& studio, const QString& entry) {
    auto& list = studio.find<QComboBox>("colours");
    REQUIRE(list.findText(entry) >= 0);
    list.setCurrentText(entry);
    emit list.activated(list.currentIndex());
}

}  // namespace

TEST_CASE("each port has its own colours and legend, in a view, a comparison and a figure") {
    StudioDriver studio;
    studio.open(writeBlaze(studio.scratch));
    studio.runToEnd();
    const auto& legend = studio.find<viz::Legend>();
    CHECK(studio.colourAt(5, 29) == qRgb(255, 0, 0));
    CHECK(legend.labels() == QStringList{"Early"});

    studio.choose("port", "Port flame");
    CHECK(studio.colourAt(5, 29) == topOfViridis);
    CHECK(legend.title() == "Flame length (m)");
    CHECK(legend.labels() == QStringList{"0", "5", "10", "15", "20", "25"});
    REQUIRE(studio.exportTo("flame.pdf").isEmpty());
    CHECK_THAT(studio.scratch.output("pdftotext flame.pdf -"), has("Flame length (m)") && !has("Early"));

    auto& comparison = studio.panel<viz::ComparisonPanel>("comparison");
    comparison.setup().setList("-q1");
    studio.click("compare");
    studio.finishComparing();
    const auto tiles = [&] { return comparison.tiles().figure(false).at(0); };
    CHECK(tiles().caption == "Flame length (m)");
    CHECK(tiles().scale->colourOf(29) == topOfViridis);
    pickColours(studio, "Inferno");
    studio.settle();
    CHECK(tiles().scale->colourOf(29) == topOfInferno);
}

TEST_CASE("two ports share neither a locked range nor a figure's legend") {
    StudioDriver studio;
    studio.open(writeBlaze(studio.scratch));
    studio.runToEnd();
    studio.choose("port", "Port smoke");
    studio.press("lockRange");
    studio.choose("port", "Port ash");
    CHECK(studio.colourAt(5, 29) == topOfViridis);

    studio.press("splitView");
    studio.panel<viz::ViewPanel>("view2").findChild<QComboBox*>("port")->setCurrentText("smoke");
    studio.settle();
    REQUIRE(studio.exportTo("both.pdf", "view view2").isEmpty());
    CHECK_THAT(studio.scratch.output("pdftotext both.pdf -"), has("0.1") && has("2000"));
}

TEST_CASE("the colours that are chosen for a port stay with it, also after a restart and in a web page") {
    Scratch folder;
    {
        StudioDriver studio;
        studio.open(writeBlaze(folder));
        studio.runToEnd();
        studio.choose("port", "Port flame");
        pickColours(studio, "Inferno");
        studio.choose("port", "Port smoke");
        CHECK(studio.colourAt(5, 29) == topOfViridis);
        studio.onDialog([](QWidget& dialog) {
            auto* ranges = dialog.findChild<QTableWidget*>();
            ranges->item(1, 1)->setText("5000");
            ranges->item(1, 2)->setText("#0000ff");
            dialog.findChild<QDialogButtonBox*>()->button(QDialogButtonBox::Save)->click();
        });
        studio.press("editPalette");
        CHECK(studio.colourAt(5, 29) == qRgb(0, 0, 255));
        studio.choose("port", "Port ash");
        pickColours(studio, "a.pal");
        studio.window.close();
    }
    CHECK(folder.read("a.pal") == "[0;99] 255 0 0 % Early");
    CHECK_THAT(folder.read("a.run"), !has("palette"));
    CHECK_THAT(folder.read("a.view"), has(R"("c~smoke": "a.smoke.pal")"));

    StudioDriver studio;
    studio.open(folder / "a.ma");
    REQUIRE(studio.reaches("Finished"));
    for (const auto& [port, colour] : {std::pair{"Port ash", qRgb(255, 0, 0)},
                                       {"Port smoke", qRgb(0, 0, 255)},
                                       {"Port flame", topOfInferno},
                                       {"Port out", qRgb(255, 0, 0)}}) {
        studio.choose("port", port);
        INFO(port);
        CHECK(studio.colourAt(5, 29) == colour);
    }
    REQUIRE(studio.exportTo("a.html", {}, {}).isEmpty());
    CHECK_THAT(studio.scratch.read("a.html"),
               has(std::to_string(topOfInferno & 0xFFFFFF) + R"(],"palette":[])") && has(R"("colour":[0,0,255])"));
}

}  // namespace tessera::test
