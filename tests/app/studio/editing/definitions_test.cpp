#include <QLabel>
#include <QTest>

#include "editor/assistance.h"
#include "editor/code_editor.h"
#include "editor/editor_tabs.h"
#include "editor/highlighter.h"
#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "viz/colours/legend.h"
#include "viz/views/view_panel.h"

namespace tessera::test {

namespace {

void openPond(StudioDriver& studio) {
    studio.scratch.write("soils.csv", "code,porosity\n0,0.25\n1,0.5\n");
    studio.open(studio.scratch.write(
        "a.ma", "#include(tessera/maths.inc)\n" +
                    cellModel("dim : (1,2) neighborPorts : out \"Depth\" \"m\" table : soils soils.csv attribute : "
                              "pores { soils.porosity(cellPos(1)) } \"Porosity\"",
                              "let : gain { clamp(rain, 0, ~pores) }\nrule : { self + gain } 100 { time < 200 } rule : "
                              "{} 0 { t }\n[parameters] rain : 1 0 2 \"Rainfall\" \"mm/h\"")));
}

}  // namespace

TEST_CASE("a view shows attributes, also in the past, and legends and sliders show labels and units") {
    StudioDriver studio;
    openPond(studio);
    studio.runToEnd();
    auto& view = studio.panel<viz::ViewPanel>("view");
    CHECK(view.csv() == "0.5,1\n");
    CHECK(view.findChild<viz::Legend*>()->title() == "Depth (m)");
    studio.type("shownTime", "100ms");
    studio.choose("port", "Attribute pores");
    CHECK(view.csv() == "0.25,0.5\n");
    CHECK(view.findChild<viz::Legend*>()->title() == "Porosity");
    QStringList labels;
    for (const QLabel* label : studio.panel<QWidget>("parameters").findChildren<QLabel*>()) {
        labels << label->text();
    }
    CHECK((labels.contains("Rainfall") && labels.contains("mm/h")));
}

TEST_CASE("the editor colours a model's own names, checks columns as they are typed, and opens shipped files") {
    StudioDriver studio;
    openPond(studio);
    editor::CodeEditor& text = studio.editor();
    const auto styleAt = [&](const char* word) {
        return static_cast<editor::Style>(
            text.SendScintilla(QsciScintilla::SCI_GETSTYLEAT, static_cast<unsigned long>(text.text().indexOf(word))));
    };
    CHECK(eventually([&] {
        return styleAt("clamp") == editor::Style::Function && styleAt("gain } 100") == editor::Style::Variable;
    }));
    text.setCursorPosition(8, 0);
    text.insert("let : unused { soils.porocity(1) }\n");
    CHECK(eventually([&] { return studio.problems().join(' ').contains("did you mean 'porosity'"); }));
    text.setCursorPosition(7, 15);
    text.assistance().goToDefinition();
    REQUIRE(eventually([&] { return studio.editor().path().endsWith("tessera/maths.inc"); }));
    int line = 0;
    int column = 0;
    studio.editor().getCursorPosition(&line, &column);
    CHECK(studio.editor().text(line).mid(column).startsWith("clamp(x, low, high)"));
    CHECK(studio.editor().isReadOnly());
}

}  // namespace tessera::test
