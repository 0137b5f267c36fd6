#include <QClipboard>
#include <QComboBox>
#include <QDockWidget>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QSlider>
#include <QSpinBox>

#include "editor/code_editor.h"
#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "viz/comparison/comparison_table.h"
#include "viz/flat/cell_view.h"
#include "viz/model_panels/inspector_view.h"

namespace tessera::test {

namespace {

void followTutorial(StudioDriver& studio, bool photographs) {
    QFile page(QString::fromStdString(projectFile("docs/tutorial.md")));
    REQUIRE(page.open(QIODevice::ReadOnly));
    const QString text = page.readAll();
    const QStringList blocks = text.split("```");
    const auto told = [&](const QString& words) {
        INFO(words.toStdString());
        REQUIRE(text.contains(words));
    };
    const auto photograph = [&](const std::string& name) {
        if (photographs) {
            studio.photograph(name);
        }
    };

    told("press Ctrl+N, and replace the template with this");
    studio.key(Qt::Key_N, Qt::ControlModifier);
    studio.key(Qt::Key_A, Qt::ControlModifier);
    QApplication::clipboard()->setText(blocks[1].mid(1).replace("+ rate", "+ rat"));
    studio.key(Qt::Key_V, Qt::ControlModifier);
    told("Misspell `rate`, and it is underlined; Ctrl+. corrects it. Save the file as `pond.ma`");
    REQUIRE(eventually([&] { return studio.problems().size() == 1; }));
    studio.key(Qt::Key_F8);
    studio.key(Qt::Key_Period, Qt::ControlModifier);
    REQUIRE(studio.editor().text() == blocks[1].mid(1));
    studio.onDialog([&](QWidget& dialog) {
        dialog.findChild<QLineEdit*>("fileNameEdit")->setText(QString::fromStdString(studio.scratch / "pond.ma"));
        dynamic_cast<QDialog&>(dialog).accept();
    });
    studio.key(Qt::Key_S, Qt::ControlModifier);
    REQUIRE(eventually([&] {
        return studio.problems().isEmpty() && !studio.snapshot.frames.empty() &&
               studio.snapshot.frames[0]->columns == 200;
    }));

    told("Press the brush above the cells, give it the value 100 and a width of 25, and draw");
    studio.press("brush");
    studio.type("brushValue", "100");
    studio.find<QSpinBox>("brushSize").setValue(25);
    QApplication::processEvents();
    studio.stroke({40, 100}, {150, 45});
    REQUIRE(eventually([&] { return !studio.snapshot.frames.empty() && studio.snapshot.frames[0]->greatest == 100; }));
    photograph("tutorial-paint");
    told("Press Ctrl+S, which saves both files. Put the brush away, type `10min` at **Stop at**, and press F5");
    studio.key(Qt::Key_S, Qt::ControlModifier);
    studio.press("brush");
    studio.setStopTime("10min");
    studio.setFullSpeed();
    studio.key(Qt::Key_F5);
    REQUIRE(studio.reaches("Finished"));
    told("drag `rate` in the **Parameters** tab");
    REQUIRE(!studio.find<QSlider>("slider-rate").visibleRegion().isEmpty());
    QTest::keyClick(&studio.find<QSlider>("slider-rate"), Qt::Key_PageDown);
    REQUIRE(studio.reaches("Finished"));
    studio.settle();

    told("Open the **Inspector** and click a cell");
    studio.press("show-inspector");
    QApplication::processEvents();
    studio.clickCell(70, 90);
    REQUIRE(eventually([&] { return studio.snapshot.explanation != nullptr; }));
    photograph("tutorial-inspect");

    told("Open **Comparison** and press **Compare**");
    studio.press("show-comparison");
    studio.click("compare");
    studio.finishComparing();
    photograph("tutorial-compare");

    // Which run is the quickest is a matter of timing, so this takes the leaps with the fewest outputs within 1%.
    told("Press **Use this quantum**");
    auto& table = studio.find<viz::ComparisonTable>();
    const auto shown = [&](int row, int column) { return table.item(row, column)->data(Qt::UserRole).toDouble(); };
    int chosen = 0;
    for (int row = 1; row < table.rowCount(); ++row) {
        if (table.item(row, viz::ComparisonTable::Run)->text().startsWith("Leaps") &&
            shown(row, viz::ComparisonTable::ShareOfRange) < 1) {
            chosen = row;
        }
    }
    REQUIRE(chosen > 0);
    CHECK(studio.find<QLabel>("advice").text().startsWith("Recommended: "));
    const double outputs = shown(chosen, viz::ComparisonTable::Outputs);
    const double exactOutputs = shown(0, viz::ComparisonTable::Outputs);

    told("Press Ctrl+E. The preview shows the comparison as it will be printed; name the file `pond.pdf`");
    REQUIRE(studio.exportTo("pond.pdf", {}, {}).isEmpty());
    CHECK_THAT(studio.scratch.output("pdftotext pond.pdf -"), has("Exact") && has("Leaps, quantum"));

    table.selectRow(chosen);
    studio.click("useQuantum");
    REQUIRE(eventually([&] { return studio.scratch.read("pond.run").find("--leap") != std::string::npos; }));
    const std::string printed = studio.scratch.output(blocks[3].mid(3).trimmed().toStdString());
    const auto counted = [&](const std::string& name) {
        return std::stod(printed.substr(printed.find(name + "\":") + name.size() + 2));
    };
    CHECK(counted("outputs") == outputs);
    CHECK(counted("evaluations") < exactOutputs / 8);
}

}  // namespace

TEST_CASE("the tutorial leads to a run of leaps, which its last command repeats") {
    StudioDriver studio;
    followTutorial(studio, false);
}

TEST_CASE("the tutorial gets its pictures", "[.pictures]") {
    StudioDriver studio;
    studio.theme.choose(studio::Theme::Choice::Light);
    studio.window.resize(1366, 768);
    followTutorial(studio, true);
}

}  // namespace tessera::test
