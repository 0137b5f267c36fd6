#include "tests/app/studio/studio_driver.h"

#include <QChartView>
#include <QComboBox>
#include <QDockWidget>
#include <QLabel>
#include <QLineEdit>
#include <QLineSeries>
#include <QListWidget>
#include <QMessageBox>
#include <QPushButton>
#include <QScreen>
#include <QSettings>
#include <QSlider>
#include <QSpinBox>
#include <QTest>
#include <QTimer>
#include <QToolButton>

#include "editor/code_editor.h"
#include "editor/editor_tabs.h"
#include "editor/problems_list.h"
#include "tests/support/catch.h"
#include "tests/support/sanitizers.h"
#include "viz/figures/figure_panel.h"
#include "viz/figures/page.h"
#include "viz/flat/cell_view.h"
#include "viz/widgets/control_state.h"

namespace tessera::test {

bool eventually(const std::function<bool()>& condition) {
    // A run takes many times as long under a sanitizer.
    return QTest::qWaitFor(condition, hasSanitizer() ? 600'000 : 60'000);
}

StudioDriver::FreshSettings::FreshSettings(const std::function<void()>& prepare) {
    QSettings().clear();
    if (prepare) {
        prepare();
    }
}

StudioDriver::StudioDriver(const std::function<void()>& prepare) : settings_(prepare) {
    bus.subscribe<studio::RunAdvanced>(&window,
                                       [this](const studio::RunAdvanced& event) { snapshot = event.snapshot; });
    window.show();
    REQUIRE(QTest::qWaitForWindowExposed(&window));
}

void StudioDriver::open(const std::filesystem::path& path) {
    // The window writes its run settings beside a model, so the library's are opened as copies.
    const bool shipped = path.string().starts_with(projectFile("models").string());
    if (shipped) {
        std::filesystem::copy(path.parent_path(), scratch / "example",
                              std::filesystem::copy_options::recursive | std::filesystem::copy_options::skip_existing);
    }
    window.open(QString::fromStdString(shipped ? scratch / "example" / path.filename() : path));
    REQUIRE(eventually([this] { return !find<QLabel>("runState").text().startsWith("Loading"); }));
}

void StudioDriver::press(const QString& action) {
    auto& wanted = find<QAction>(action);
    REQUIRE(wanted.isEnabled());
    for (QToolButton* button : window.findChildren<QToolButton*>()) {
        if (button->defaultAction() == &wanted && button->isVisible()) {
            QTest::mouseClick(button, Qt::LeftButton);
            return;
        }
    }
    wanted.trigger();
}

void StudioDriver::click(const QString& button) {
    QTest::mouseClick(&find<QPushButton>(button), Qt::LeftButton);
}

void StudioDriver::key(Qt::Key key, Qt::KeyboardModifiers modifiers) {
    window.activateWindow();
    REQUIRE(QTest::qWaitForWindowActive(&window));
    QTest::keyClick(window.windowHandle(), key, modifiers);
}

void StudioDriver::openExample(const QString& name) {
    auto& gallery = find<QListWidget>("gallery");
    const QModelIndex index =
        gallery.model()->match(gallery.model()->index(0, 0), Qt::UserRole, name, 1, Qt::MatchExactly).at(0);
    gallery.scrollTo(index);
    QTest::mouseClick(gallery.viewport(), Qt::LeftButton, {}, gallery.visualRect(index).center());
    REQUIRE(eventually([this] { return snapshot.reached > Time() && snapshot.state != studio::RunState::Running; }));
    settle();
}

void StudioDriver::finishComparing() {
    REQUIRE(eventually([this] { return find<QLabel>("comparisonStatus").text().startsWith("Compared"); }));
    REQUIRE(reaches("Finished"));
    settle();
}

void StudioDriver::stroke(QPoint from, QPoint to) {
    auto& view = find<viz::CellView>();
    QTest::mousePress(&view, Qt::LeftButton, {}, view.centreOf(from).toPoint());
    QTest::mouseMove(&view, view.centreOf(to).toPoint());
    QTest::mouseRelease(&view, Qt::LeftButton, {}, view.centreOf(to).toPoint());
}

void StudioDriver::onDialog(const std::function<void(QWidget&)>& answer) {
    auto* timer = new QTimer(&window);
    QObject::connect(timer, &QTimer::timeout, timer, [timer, answer] {
        if (QWidget* dialog = QApplication::activeModalWidget()) {
            timer->stop();
            answer(*dialog);
        }
    });
    timer->start(10);
}

QWidget& StudioDriver::openPanel(const QString& dock) {
    if (find<QDockWidget>(dock).isHidden()) {
        press("show-" + dock);
    }
    if (find<QDockWidget>(dock).visibleRegion().isEmpty() &&
        (dock == "structure" || !dynamic_cast<viz::FigurePanel*>(find<QDockWidget>(dock).widget()))) {
        find<QDockWidget>(dock).raise();
        QApplication::processEvents();
    }
    return *find<QDockWidget>(dock).widget();
}

void StudioDriver::type(const QString& field, const QString& text) {
    auto& edit = find<QLineEdit>(field);
    edit.clear();
    QTest::keyClicks(&edit, text);
    QTest::keyClick(&edit, Qt::Key_Return);
}

void StudioDriver::setStopTime(const QString& text) {
    type("stopTime", text);
}

void StudioDriver::choose(const QString& comboBox, const QString& item) {
    auto& box = find<QComboBox>(comboBox);
    const int entry = std::max(box.findText(item), viz::findKept(box, item));
    REQUIRE(entry >= 0);
    while (box.currentIndex() != entry) {
        QTest::keyClick(&box, box.currentIndex() < entry ? Qt::Key_Down : Qt::Key_Up);
    }
    settle();
}

QString StudioDriver::runStudy() {
    REQUIRE(eventually([this] { return find<QWidget>("runStudy").isVisible(); }));
    click("runStudy");
    // A study of the manual takes minutes.
    constexpr int mostMinutes = 10;
    for (int minute = 0; !eventually([this] { return find<QWidget>("runStudy").isVisible(); });) {
        REQUIRE(++minute < mostMinutes);
    }
    return find<QLabel>("studyStatus").text();
}

void StudioDriver::runToEnd() {
    setFullSpeed();
    press("run");
    REQUIRE(reaches("Finished"));
    settle();
}

void StudioDriver::settle() {
    snapshot.settled = false;
    bus.publish(studio::DataWanted{});
    REQUIRE(eventually([this] { return snapshot.settled; }));
}

QString StudioDriver::exportTo(const QString& file, const QString& panel, QSize pixels,
                               const std::map<QString, QString>& fields) {
    QString complaint;
    QTimer watch;
    onDialog([&](QWidget& dialog) {
        dialog.findChild<QLineEdit*>("path")->setText(QString::fromStdString(scratch / file.toStdString()));
        auto* panels = dialog.findChild<QListWidget*>("panels");
        for (int row = 0; !panel.isEmpty() && row < panels->count(); ++row) {
            panels->item(row)->setCheckState(panel.split(' ').contains(panels->item(row)->data(Qt::UserRole).toString())
                                                 ? Qt::Checked
                                                 : Qt::Unchecked);
        }
        // The page gets ten dots to a millimetre, and the font size that a screen of that size would have.
        const double points = viz::Page::ofPixels(pixels).fontPoints * 96 / 254;
        for (const auto& [name, value] : {std::pair{"width", pixels.width() / 10.0},
                                          {"height", pixels.height() / 10.0},
                                          {"resolution", 254.0},
                                          {"fontSize", points}}) {
            if (pixels.isValid()) {
                dialog.findChild<QDoubleSpinBox*>(name)->setValue(value);
            }
        }
        dialog.findChild<QSpinBox*>("frames")->setValue(5);
        for (const auto& [name, text] : fields) {
            dialog.findChild<QLineEdit*>(name)->setText(text);
        }
        QObject::connect(&watch, &QTimer::timeout, &dialog, [this, &complaint, shown = &dialog] {
            if (auto* box = dynamic_cast<QMessageBox*>(QApplication::activeModalWidget());
                box != nullptr && box->icon() == QMessageBox::Warning) {
                exportWarning = box->text();
                box->accept();
            }
            complaint = shown->findChild<QLabel*>("complaint")->text();
            if (!complaint.isEmpty()) {
                shown->close();
            }
        });
        watch.start(10);
        if (std::filesystem::exists(scratch / file.toStdString())) {
            // The dialog asks whether to replace the file, unless it refuses to write there.
            onDialog([](QWidget& next) {
                if (auto* question = dynamic_cast<QMessageBox*>(&next)) {
                    question->button(QMessageBox::Yes)->click();
                }
            });
        }
        QTest::keyClick(&dialog, Qt::Key_Return);
    });
    press("export");
    return complaint;
}

void StudioDriver::setFullSpeed() {
    QTest::keyClick(&find<QSlider>("speed"), Qt::Key_End);
}

void StudioDriver::clickCell(int row, int column) {
    auto& view = find<viz::CellView>();
    QTest::mouseClick(&view, Qt::LeftButton, {}, view.centreOf({column, row}).toPoint());
    QApplication::processEvents();
}

bool StudioDriver::reaches(const QString& state) {
    return eventually([&] { return find<QLabel>("runState").text().startsWith(state); });
}

void StudioDriver::photograph(const std::string& name) {
    QTest::qWait(500);
    CHECK(window.screen()
              ->grabWindow(window.winId())
              .save(QString::fromStdString(projectFile("docs/images") / (name + ".png"))));
}

QString StudioDriver::clock() {
    return find<QLabel>("clock").toolTip().section(' ', -1);
}

editor::CodeEditor& StudioDriver::editor() {
    return *find<editor::EditorTabs>().current();
}

std::string StudioDriver::textOf(const std::string& file) {
    const editor::CodeEditor* found = find<editor::EditorTabs>().find(QString::fromStdString(scratch / file));
    return found != nullptr ? found->text().toStdString() : "";
}

QStringList StudioDriver::problems() {
    QStringList texts;
    const auto& list = find<editor::ProblemsList>();
    for (int i = 0; i < list.topLevelItemCount(); ++i) {
        texts << list.topLevelItem(i)->text(1) + " " + list.topLevelItem(i)->text(0);
    }
    return texts;
}

QRgb StudioDriver::colourAt(int row, int column) {
    auto& view = find<viz::CellView>();
    const QPointF centre = view.centreOf({column, row}) * view.devicePixelRatioF();
    return view.grabFramebuffer().pixel(static_cast<int>(centre.x()), static_cast<int>(centre.y()));
}

QList<QPointF> StudioDriver::chartPoints() {
    QList<QPointF> points;
    for (QAbstractSeries* series : find<QDockWidget>("chart").findChild<QChartView*>()->chart()->series()) {
        points << qobject_cast<QLineSeries*>(series)->points();
    }
    return points;
}

}  // namespace tessera::test
