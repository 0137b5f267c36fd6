// Makes the pictures of the gallery and of the README anew: tessera-studio-tests '[pictures]'

#include <QComboBox>
#include <QDockWidget>
#include <QListWidget>
#include <QPainter>
#include <QTest>

#include "tests/app/studio/studio_driver.h"
#include "tests/support/catch.h"
#include "tests/support/examples.h"
#include "viz/charts/plot_view.h"
#include "viz/comparison/comparison_setup.h"
#include "viz/flat/cell_view.h"
#include "viz/solid/solid_view.h"

namespace tessera::test {

namespace {

/// The image without its white margins, centred in a thumbnail for the gallery.
QImage thumbnailOf(const QImage& image) {
    QRect used;
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            used |= image.pixel(x, y) != 0xFFFFFFFF ? QRect(x, y, 1, 1) : QRect();
        }
    }
    QImage thumbnail(384, 256, QImage::Format_RGB32);
    thumbnail.fill(Qt::white);
    const QImage part = image.copy(used).scaled(thumbnail.size(), Qt::KeepAspectRatio, Qt::SmoothTransformation);
    QPainter(&thumbnail).drawImage(thumbnail.rect().center() - part.rect().center(), part);
    return thumbnail;
}

}  // namespace

TEST_CASE("each example gets the picture that it opens with", "[.pictures]") {
    for (const auto& entry : std::filesystem::directory_iterator(projectFile("models"))) {
        const char* only = std::getenv("TESSERA_EXAMPLE");
        if (!exists(entry.path() / "README.md") || (only != nullptr && entry.path().filename() != only)) {
            continue;
        }
        const QString name = QString::fromStdString(entry.path().filename());
        StudioDriver studio;
        studio.theme.choose(studio::Theme::Choice::Light);
        studio.openExample(name);
        QTest::qWait(300);
        auto& view = studio.find<viz::CellView>();
        const bool ofGraph = studio.bus.latest<studio::RunChanged>().run->spaces[0].lattice.graph() != nullptr;
        if (ofGraph) {
            studio.find<QAction>("mapMarks").setChecked(false);
        }
        QImage image = ofGraph ? view.grab().toImage() : view.grabFramebuffer();
        if (auto& series = studio.find<QDockWidget>("series"); series.isVisible()) {
            auto* plot = series.findChild<viz::PlotView*>();
            plot->setFixedSize(330, 240);
            QTest::qWait(100);
            image = plot->viewport()->grab().toImage();
        } else if (studio.find<QComboBox>("form").currentIndex() > 0) {
            image = studio.find<viz::SolidView>().grabFramebuffer();
        }
        CHECK(thumbnailOf(image).save(QString::fromStdString(projectFile("resources/gallery")) + '/' + name + ".png"));
    }
}

TEST_CASE("the manual gets the figure of each example's study", "[.pictures][.studies]") {
    const auto [example, panel, result] =
        GENERATE(table<QString, QString, QString>({{"wildfire", "studyMaps", ""},
                                                   {"flood", "studySeries", ""},
                                                   {"vaccination", "studyIndices", "Dead (people)"}}));
    StudioDriver studio;
    studio.theme.choose(studio::Theme::Choice::Light);
    studio.window.resize(1366, 768);
    studio.openExample(example);
    studio.press("show-study");
    CHECK(studio.runStudy().contains(" runs."));
    if (!result.isEmpty()) {
        studio.choose("studyResult", result);
        studio.photograph("study-" + example.toStdString());
        return;
    }
    CHECK(studio.exportTo("figure.png", panel, {1100, 480}).isEmpty());
    copy_file(studio.scratch / "figure.png", projectFile("docs/images") / ("study-" + example.toStdString() + ".png"),
              std::filesystem::copy_options::overwrite_existing);
}

TEST_CASE("the README gets its pictures", "[.pictures]") {
    const std::string name = GENERATE("wildfire", "fuel-bed-ports", "lagoon");
    StudioDriver studio;
    studio.theme.choose(studio::Theme::Choice::Light);
    studio.window.resize(1366, 768);
    studio.openExample(QString::fromStdString(name));
    if (name == "wildfire") {
        studio.theme.choose(studio::Theme::Choice::Dark);
        studio.choose("form", "Height field");
        studio.find<QDockWidget>("measures").close();
    } else if (name == "fuel-bed-ports") {
        studio.press("show-comparison");
        studio.click("compare");
        studio.setFullSpeed();
        studio.press("run");
        studio.finishComparing();
        studio.type("shownTime", "5s");
    } else {
        studio.press("show-grafcell");
    }
    studio.settle();
    studio.photograph(name == "wildfire" ? "fire" : name == "fuel-bed-ports" ? "comparison" : "grafcell");
}

}  // namespace tessera::test
