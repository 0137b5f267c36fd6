#include <QLabel>
#include <QMessageBox>
#include <QPushButton>
#include <QTest>
#include <QTextDocument>

#include "editor/code_editor.h"
#include "editor/editor_tabs.h"
#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"

namespace tessera::test {

TEST_CASE("a file that is deleted and written again is reloaded") {
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", "% one\n"));
    remove(studio.scratch / "a.ma");
    REQUIRE(eventually([&] { return studio.find<editor::EditorTabs>().tabText(0).contains("•"); }));
    studio.scratch.write("a.ma", "% two\n");
    REQUIRE(eventually([&] { return studio.editor().text() == "% two\n"; }));
    CHECK(studio.find<editor::EditorTabs>().tabText(0) == "a.ma");
}

TEST_CASE("a file that is deleted just after it is opened or saved is marked as unsaved") {
    StudioDriver studio;
    auto& tabs = studio.find<editor::EditorTabs>();
    editor::CodeEditor* editor = tabs.open(QString::fromStdString(studio.scratch.write("a.ma", "% one\n")));
    remove(studio.scratch / "a.ma");
    REQUIRE(eventually([&] { return tabs.tabText(0).contains("•"); }));
    REQUIRE(tabs.save(editor));
    REQUIRE(tabs.tabText(0) == "a.ma");
    remove(studio.scratch / "a.ma");
    CHECK(eventually([&] { return tabs.tabText(0).contains("•"); }));
}

TEST_CASE("saving asks before it replaces what another program has just written") {
    const auto answer = GENERATE(QMessageBox::No, QMessageBox::Yes);
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", "% one\n"));
    QTest::keyClicks(&studio.editor(), "%");
    QString question;
    studio.onDialog([&](QWidget& dialog) {
        question = dynamic_cast<QMessageBox&>(dialog).text();
        dynamic_cast<QMessageBox&>(dialog).button(answer)->click();
    });
    studio.scratch.write("a.ma", "% two\n");
    studio.find<editor::EditorTabs>().save(&studio.editor());
    CHECK_THAT(question.toStdString(), has("Replace it"));
    CHECK(studio.scratch.read("a.ma") == (answer == QMessageBox::No ? "% two\n" : "%% one\n"));
}

TEST_CASE("a file's name is never taken for HTML") {
    StudioDriver studio;
    studio.open(studio.scratch.write("<h1>big.ma", "% one\n"));
    QTest::keyClicks(&studio.editor(), "%");
    auto& tabs = studio.find<editor::EditorTabs>();
    QTextDocument tip;
    tip.setHtml(tabs.tabToolTip(0));
    CHECK(tip.toPlainText().endsWith("<h1>big.ma"));
    Qt::TextFormat format = Qt::AutoText;
    studio.onDialog([&](QWidget& dialog) {
        format = dynamic_cast<QMessageBox&>(dialog).textFormat();
        dynamic_cast<QMessageBox&>(dialog).button(QMessageBox::Cancel)->click();
    });
    tabs.closeTab(&studio.editor());
    CHECK(format == Qt::PlainText);
}

TEST_CASE("the window says where cells began to turn ?") {
    StudioDriver studio;
    studio.open(
        studio.scratch.write("a.ma", cellModel("dim : (1,2)", "rule : { sqrt(20 + cellPos(1) - time) } 1 { t }")));
    studio.runToEnd();
    CHECK(eventually([&] { return studio.problems().join(' ').contains("began at 00:00:00:022, when c(0,0)"); }));
}

}  // namespace tessera::test
