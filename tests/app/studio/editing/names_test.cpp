#include <QInputDialog>
#include <QMenu>

#include "editor/assistance.h"
#include "editor/code_editor.h"
#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

namespace {

int caretLine(StudioDriver& studio) {
    int line = 0;
    int column = 0;
    studio.editor().getCursorPosition(&line, &column);
    return line + 1;
}

template <typename Answer>
void pressAndAnswer(StudioDriver& studio, const QString& action, Answer answer) {
    studio.onDialog([&](QWidget& widget) {
        auto& dialog = dynamic_cast<QInputDialog&>(widget);
        answer(dialog);
        dialog.accept();
    });
    studio.press(action);
}

}  // namespace

TEST_CASE("the editor goes to a line, lists the uses of a name and renames it") {
    StudioDriver studio;
    const auto textWith = [](const std::string& name) {
        return cellModel("", fmt::format("let : {0} {{ 2 }}\n\nrule : {{ {0} + 1 }} 100 {{ t }}", name));
    };
    studio.open(studio.scratch.write("a.ma", textWith("gain")));
    pressAndAnswer(studio, "goToLine", [](QInputDialog& dialog) { dialog.setIntValue(7); });
    CHECK(caretLine(studio) == 7);

    studio.editor().setCursorPosition(6, 7);
    REQUIRE(eventually([&] { return studio.editor().assistance().symbolAtCaret().has_value(); }));
    studio.press("findUses");
    auto& uses = studio.find<QMenu>("uses");
    REQUIRE(uses.actions().size() == 3);
    uses.actions().back()->trigger();
    uses.close();
    CHECK(caretLine(studio) == 9);

    pressAndAnswer(studio, "rename", [](QInputDialog& dialog) { dialog.setTextValue("rise"); });
    CHECK(studio.editor().text().toStdString() == textWith("rise"));
    studio.editor().undo();
    CHECK(studio.editor().text().toStdString() == textWith("gain"));
}

TEST_CASE("a shipped module becomes the model's own, and the model still loads") {
    StudioDriver studio;
    studio.open(studio.scratch.write(
        "a.ma",
        "[top]\ncomponents : c\n[c]\ntype : cell\ndim : (3,3)\nuse : tessera/flood\ngive : height { cellPos(0) }\n"
        "give : rain 10\n"));
    editor::CodeEditor& model = studio.editor();
    const QStringList before = studio.problems();
    studio.press("copyModule");
    CHECK(model.text().contains("use : flood\n"));
    CHECK(studio.editor().path().toStdString() == studio.scratch / "flood.module");
    CHECK_FALSE(studio.editor().isReadOnly());
    studio.editor().insertAt("rule : mistake\n", studio.editor().lines() - 1, 0);
    CHECK(eventually([&] { return studio.problems().join(' ').contains("flood.module"); }));
    studio.editor().undo();
    CHECK(eventually([&] { return studio.problems() == before; }));
}

}  // namespace tessera::test
