#include <QDir>
#include <QDockWidget>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QTabBar>
#include <QTest>
#include <QTextBlock>
#include <QTextBrowser>

#include "app/studio/help/contents.h"
#include "editor/code_editor.h"
#include "editor/editor_tabs.h"
#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"

namespace tessera::test {

namespace {

QUrl linkNamed(const QTextBrowser& browser, const QString& text) {
    const QTextCursor found = browser.document()->find(text);
    REQUIRE(!found.isNull());
    return found.charFormat().anchorHref();
}

}  // namespace

TEST_CASE("the start page narrows its examples by group and by words, and its templates run") {
    StudioDriver studio;
    const auto shown = [&gallery = studio.find<QListWidget>("gallery")] {
        QStringList names;
        for (int row = 0; row < gallery.count(); ++row) {
            names << QStringList(gallery.item(row)->isHidden() ? 0 : 1,
                                 gallery.item(row)->data(Qt::UserRole).toString());
        }
        return names;
    };
    CHECK(shown().front() == "wildfire");
    studio.find<QTabBar>("exampleGroups").setCurrentIndex(3);
    CHECK((shown().contains("crowd") && !shown().contains("wildfire")));
    QTest::keyClicks(&studio.find<QLineEdit>("exampleSearch"), "daily DOSES");
    CHECK(shown() == QStringList{"vaccination"});

    studio.click("template-coupled");
    REQUIRE(studio.reaches("Ready"));
    CHECK(studio.problems().isEmpty());
    studio.bus.publish(studio::NewModelWanted{
        studio::shippedText("templates/districts.ma")
            .replace("districts.geojson", QString::fromStdString(projectFile("models/districts/districts.geojson")))});
    REQUIRE(eventually([&] {
        const auto run = studio.bus.latest<studio::RunChanged>().run;
        return run && !run->spaces.empty();
    }));
    CHECK(studio.problems().isEmpty());
}

TEST_CASE("the manual has every page in reading order, searches them all, and opens its models beside itself") {
    QStringList pages;
    std::ranges::for_each(studio::manualChapters(), [&](const studio::Chapter& chapter) { pages << chapter.names; });
    CHECK(pages.indexOf("tutorial.md") == 1);
    pages.sort();
    CHECK(pages == QDir(":/docs").entryList({"*.md"}));

    StudioDriver studio;
    studio.click("openTutorial");
    auto& text = *studio.find<QDockWidget>("manual").findChild<QTextBrowser*>();
    QTest::keyClicks(&studio.find<QLineEdit>("manualSearch"), "dissemination Ottawa");
    emit text.anchorClicked(linkNamed(text, "Districts and networks › Edges"));
    CHECK(text.textCursor().selectedText() == "dissemination");
    studio.click("manualBack");
    CHECK(text.toPlainText().startsWith("Sections with these words"));

    emit text.anchorClicked(QUrl("tutorial.md"));
    CHECK(text.document()->find("[top]").charFormat().foreground() !=
          text.document()->find("components").charFormat().foreground());
    emit text.anchorClicked(linkNamed(text, "Open this model"));
    REQUIRE(studio.reaches("Ready"));
    CHECK(studio.editor().isVisible());
    CHECK(studio::shippedText("docs/tutorial.md").contains("```\n" + studio.editor().text() + "```"));
}

TEST_CASE("a command is found by its words, and the open files come back") {
    StudioDriver studio;
    studio.open(studio.scratch.write("a.ma", studio::shippedText("templates/square.ma").toStdString()));
    studio.window.open(QString::fromStdString(studio.scratch.write("a.inc", "")));
    studio.onDialog([](QWidget& dialog) {
        QTest::keyClicks(dialog.findChild<QLineEdit*>(), "view split");
        QTest::keyClick(dialog.findChild<QLineEdit*>(), Qt::Key_Return);
    });
    studio.press("findCommand");
    CHECK(eventually([&] { return studio.window.findChild<QDockWidget*>("view2") != nullptr; }));

    studio.window.close();
    studio::EventBus bus;
    studio::MainWindow again(bus, studio.theme);
    again.reopen();
    const auto& tabs = *again.findChild<editor::EditorTabs*>();
    CHECK((tabs.count() == 2 && tabs.current()->path().endsWith("a.inc")));
    CHECK(bus.latest<studio::ModelFileChosen>().path.endsWith("a.ma"));
}

}  // namespace tessera::test
