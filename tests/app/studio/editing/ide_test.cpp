#include <csignal>

#include <QAction>
#include <QFileDialog>
#include <QHelpEvent>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QMessageBox>
#include <QPushButton>
#include <QSlider>
#include <QTest>
#include <QTextBrowser>
#include <QToolButton>
#include <QToolTip>

#include "editor/code_editor.h"
#include "editor/outline_list.h"
#include "editor/problems_list.h"
#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/models.h"
#include "tests/support/scratch.h"
#include "viz/diagrams/structure_view.h"
#include "viz/model_panels/inspector_view.h"
#include "viz/model_panels/neighbourhood_view.h"

namespace tessera::test {

namespace {

void click(QWidget& widget, QPointF place = {}) {
    QTest::mouseClick(&widget, Qt::LeftButton, {}, place.toPoint());
}

void placeCaret(StudioDriver& studio, const QString& before) {
    studio.editor().SendScintilla(QsciScintilla::SCI_GOTOPOS, static_cast<int>(studio.editor().text().indexOf(before)));
}

}  // namespace

TEST_CASE("a model goes from a template through a mistake, painting and a breakpoint to disk, and back") {
    StudioDriver studio;
    click(studio.find<QPushButton>("template-hexagonal"));
    REQUIRE(studio.reaches("Ready"));

    placeCaret(studio, "rule : { self }");
    QTest::keyClicks(&studio.editor(), "rule : 2 100 { truecont = 2 }");
    QTest::keyClick(&studio.editor(), Qt::Key_Return);
    REQUIRE(eventually([&] { return studio.problems().join(' ').contains("did you mean 'trueCount'"); }));
    const int line = studio.problems()[0].section(QRegularExpression("[: ]"), 1, 1).toInt() - 1;
    CHECK(studio.editor().markersAtLine(line) != 0);
    placeCaret(studio, " = 2 }");
    studio.press("complete");
    QTest::keyClick(&studio.editor(), Qt::Key_Tab);
    CHECK(studio.editor().text(line).startsWith("rule : 2 100 { trueCount = 2 }"));
    REQUIRE(eventually([&] { return studio.problems().isEmpty(); }));

    const QRgb empty = studio.colourAt(5, 5);
    studio.press("brush");
    studio.clickCell(5, 5);
    REQUIRE(eventually([&] { return studio.colourAt(5, 5) != empty; }));
    studio.press("undo");
    REQUIRE(eventually([&] { return studio.colourAt(5, 5) == empty; }));
    CHECK_FALSE(studio.editor().text().contains(".val"));
    studio.press("redo");
    studio.press("brush");

    placeCaret(studio, "rule : 2");
    studio.press("breakpoint");
    studio.setStopTime("5s");
    studio.setFullSpeed();
    studio.press("run");
    REQUIRE(studio.reaches("Paused"));
    CHECK(studio.clock() == "00:00:00:100");
    const auto& inspector = studio.find<viz::InspectorView>();
    REQUIRE(eventually([&] { return inspector.explanation() != nullptr; }));
    CHECK(inspector.isVisible());
    CHECK(inspector.explanation()->evaluation->rule == 1);
    CHECK_THAT(inspector.explanation()->text(), has("trueCount  ->  2"));

    studio.onDialog([&](QWidget& dialog) {
        dialog.findChild<QLineEdit*>("fileNameEdit")->setText(QString::fromStdString(studio.scratch / "mine.ma"));
        QTest::keyClick(dialog.findChild<QLineEdit*>("fileNameEdit"), Qt::Key_Return);
    });
    studio.press("save");
    CHECK(studio.scratch.read("mine.val") == "(5,5) = 1\n");
    CHECK(studio.scratch.read("mine.run") == "until : 00:00:05:000\n");
    studio.press("closeFile");
    studio.press("closeFile");
    REQUIRE(studio.reaches("No model"));

    auto& recent = studio.find<QListWidget>("recentFiles");
    click(*recent.viewport(), recent.visualItemRect(recent.item(0)).center());
    REQUIRE(studio.reaches("Ready"));
    CHECK(studio.find<QLineEdit>("stopTime").text() == "5 s");
    CHECK(eventually([&] { return studio.colourAt(5, 5) != studio.colourAt(5, 6); }));
}

TEST_CASE("every example is in the gallery with a picture, and opens from there") {
    StudioDriver studio;
    auto& gallery = studio.find<QListWidget>("gallery");
    CHECK(gallery.count() ==
          std::ranges::count_if(std::filesystem::directory_iterator(projectFile("models")),
                                [](const auto& entry) { return exists(entry.path() / "README.md"); }));
    for (int row = 0; row < gallery.count(); ++row) {
        CHECK_FALSE(gallery.item(row)->icon().pixmap(64).isNull());
    }
    click(*gallery.viewport(),
          gallery.visualItemRect(gallery.findItems("Rothermel fire", Qt::MatchExactly).at(0)).center());
    REQUIRE(studio.reaches("Finished"));
    CHECK_FALSE(gallery.isVisible());
    CHECK(studio.problems().isEmpty());
    CHECK(QFileInfo(studio.editor().path()).isWritable());
}

TEST_CASE("typos in three rules are all marked, and a click fixes each") {
    StudioDriver studio;
    studio.open(studio.scratch.write(
        "a.ma", cellModel("", "rule : { sqr(1) } 1 { time = 1 }\nrule : 1 1 { tme = 2 }\nrule : 1 1 { true }")));
    auto& list = studio.find<editor::ProblemsList>();
    for (int left = 3; left > 0; --left) {
        REQUIRE(eventually([&] { return studio.problems().size() == left; }));
        CHECK(studio.editor().markersAtLine(9 - left) != 0);
        click(*list.viewport(), list.visualRect(list.model()->index(0, 2)).center());
    }
    CHECK(studio.reaches("Ready"));
}

TEST_CASE("a cell that no rule covers gives its time and values, a link to the rules, and a fix") {
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", cellModel("", "rule : 1 10 { (0,0) = 0 }")));
    studio.press("run");
    REQUIRE(studio.reaches("Stopped by an error"));
    CHECK(studio.problems() == QStringList{"a.ma:6 at 00:00:00:010, no rule of [r] holds in c(0,0), where (0,0) = 1"});
    studio.press("nextProblem");
    studio.press("fix");
    studio.runToEnd();
    CHECK(studio.problems().isEmpty());
}

TEST_CASE("the editor finds, replaces, comments, folds, explains and jumps") {
    StudioDriver studio;
    studio.scratch.write("a.inc", "\n#BeginMacro(wait)\n10\n#EndMacro\n");
    studio.open(studio.scratch.write(
        "a.ma", "#include(a.inc)\n" + cellModel("", "rule : 11 #macro(wait) { (0,0) = 11 }\nrule : 111 1 { t }")));
    editor::CodeEditor& text = studio.editor();
    studio.press("replace");
    click(studio.find<QToolButton>("wholeWords"));
    studio.type("wanted", "11");
    CHECK(text.selectedText() == "11");
    studio.find<QLineEdit>("replacement").setText("11 11");
    click(studio.find<QToolButton>("replaceAll"));
    CHECK(text.text().endsWith("rule : 11 11 #macro(wait) { (0,0) = 11 11 }\nrule : 111 1 { t }\n"));
    studio.press("undo");
    CHECK_FALSE(text.isModified());

    text.setSelection(7, 2, 9, 0);
    studio.press("comment");
    CHECK(text.text(8) == "% rule : 111 1 { t }\n");
    studio.press("comment");
    CHECK(text.text(7).startsWith("rule : 11 #"));
    studio.press("foldAll");
    CHECK(text.SendScintilla(QsciScintilla::SCI_GETLINEVISIBLE, 7) == 0);
    studio.press("foldAll");

    placeCaret(studio, "ait)");
    const auto axis = [&](unsigned which) {
        return static_cast<int>(text.SendScintilla(which, 0, text.SendScintilla(QsciScintilla::SCI_GETCURRENTPOS))) + 3;
    };
    QHelpEvent hover(QEvent::ToolTip,
                     {axis(QsciScintilla::SCI_POINTXFROMPOSITION), axis(QsciScintilla::SCI_POINTYFROMPOSITION)}, {});
    QApplication::sendEvent(text.viewport(), &hover);
    CHECK(QToolTip::text() == "<b>#macro(wait)</b><pre>10</pre>");
    studio.press("definition");
    CHECK(studio.editor().path().endsWith("a.inc"));

    auto& outline = studio.panel<editor::OutlineList>("outline");
    REQUIRE(eventually([&] { return outline.topLevelItemCount() == 4; }));
    click(*outline.viewport(), outline.visualItemRect(outline.topLevelItem(2)).center());
    CHECK(studio.editor().SendScintilla(QsciScintilla::SCI_GETCURRENTPOS) == text.text().indexOf("[r]"));
    placeCaret(studio, "Transition");
    studio.press("reference");
    CHECK(studio.find<QWidget>("manual").findChild<QTextBrowser*>()->textCursor().selectedText() == "localTransition");
}

TEST_CASE("the diagrams follow the caret, edit the neighbourhood and lead to the text") {
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", cellModel("neighbors : (0,0) (0,1)", "rule : { (0,1) } 1 { t }")));
    auto& view = *studio.panel<QWidget>("neighbourhood").findChild<viz::NeighbourhoodView*>();
    const auto colour = [&] {
        return view.grab().toImage().pixelColor(
            (view.centreOf({0, 1}) + (view.centreOf({1, 1}) - view.centreOf({0, 1})) * 0.35).toPoint());
    };
    CHECK(colour() != view.palette().color(QPalette::Highlight));
    placeCaret(studio, ",1) }");
    CHECK(eventually([&] { return colour() == view.palette().color(QPalette::Highlight); }));
    click(view, view.centreOf({-1, 0}));
    CHECK(studio.editor().text(4) == "neighbors : (0,0) (0,1) (-1,0)\n");

    auto& structure = studio.panel<viz::StructureView>("structure");
    click(structure, structure.boxOf(1).center());
    CHECK(studio.editor().SendScintilla(QsciScintilla::SCI_GETCURRENTPOS) == studio.editor().text().indexOf("[c]"));
}

TEST_CASE("a slider runs the model again to the same time, and its value can go into the text") {
    StudioDriver studio;
    studio.open(studio.scratch.write(
        "a.ma", cellModel("", "rule : { (0,0) + gain } 100 { t }\n[parameters]\ngain : 1 0 5 % note")));
    studio.setStopTime("1s");
    studio.runToEnd();
    QTest::keyClick(&studio.find<QSlider>("slider-gain"), Qt::Key_End);
    CHECK(eventually([&] {
        return studio.snapshot.state == studio::RunState::Finished && studio.snapshot.frames.at(0)->at(0, 0) == 50;
    }));
    studio.find<QPushButton>("keepParameters").click();
    CHECK(studio.editor().text().endsWith("gain : 5 0 5 % note\n"));
}

TEST_CASE("a file that another program changes is reloaded, after a question if it has edits") {
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", "% one\n"));
    studio.scratch.write("a.ma", "% two\n");
    REQUIRE(eventually([&] { return studio.editor().text() == "% two\n"; }));
    QTest::keyClicks(&studio.editor(), "%");
    bool asked = false;
    studio.onDialog([&](QWidget& dialog) {
        asked = true;
        dynamic_cast<QMessageBox&>(dialog).button(QMessageBox::No)->click();
    });
    studio.scratch.write("a.new", "% three\n");
    std::filesystem::rename(studio.scratch / "a.new", studio.scratch / "a.ma");
    REQUIRE(eventually([&] { return asked; }));
    CHECK(studio.editor().text().contains("two"));
}

TEST_CASE("typing goes on while the checker is held up") {
    StudioDriver studio;
    std::string rules;
    for (int i = 0; i < 10'000; ++i) {
        rules += "rule : 1 1 { (0,0) = " + std::to_string(i) + " }\n";
    }
    studio.open(studio.scratch.write("a.ma", "\n" + cellModel("", rules)));
    // Reading a pipe blocks until someone writes to it.
    studio.scratch.output("mkfifo slow.inc");
    studio.editor().insertAt("#include(slow.inc)\n", 1, 0);
    QTest::qWait(700);
    QTest::keyClicks(&studio.editor(), "% still typing");
    CHECK(studio.editor().text(0) == "% still typing\n");
    studio.scratch.output("exec 3<>slow.inc; rm slow.inc");
    CHECK(eventually([&] { return studio.problems().join(' ').contains("slow.inc"); }));
}

TEST_CASE("types, and is killed five seconds later", "[.victim]") {
    StudioDriver studio;
    studio.open(qgetenv("TESSERA_TEST_DATA").toStdString() + "/a.ma");
    QTest::keyClicks(&studio.editor(), "% unsaved ");
    QTest::qWait(5000);
    REQUIRE(std::raise(SIGKILL) == 0);
}

TEST_CASE("unsaved text survives a kill") {
    StudioDriver studio;
    const std::string data = qgetenv("XDG_DATA_HOME").toStdString();
    studio.scratch.output("mkdir -p " + data + " && printf '[top]\\r\\n' > " + data + "/a.ma");
    CHECK(studio.scratch
              .shell("TMPDIR=$PWD TESSERA_TEST_DATA=" + data + " '" +
                     QApplication::applicationFilePath().toStdString() + "' [victim]; exit $?")
              .status == 128 + SIGKILL);
    studio.window.recover();
    REQUIRE(studio.find<QLabel>("notice").text().contains("unsaved text"));
    CHECK(studio.editor().text() == "% unsaved [top]\n");
    studio.press("save");
    CHECK(studio.scratch.output("cat " + data + "/a.ma") == "% unsaved [top]\r\n");
}

}  // namespace tessera::test
