#include "tests/app/studio/studio_driver.h"

#include <QChartView>
#include <QLabel>
#include <QLineEdit>
#include <QLineSeries>
#include <QSettings>
#include <QSlider>
#include <QTest>
#include <QTimer>
#include <QToolButton>

#include "editor/code_editor.h"
#include "editor/editor_tabs.h"
#include "editor/problems_list.h"
#include "tests/support/catch.h"
#include "viz/cell_view.h"

namespace tessera::test {

bool eventually(const std::function<bool()>& condition) {
    return QTest::qWaitFor(condition, 60'000);
}

StudioDriver::StudioDriver() {
    QSettings().clear();
    window.show();
    REQUIRE(QTest::qWaitForWindowExposed(&window));
}

void StudioDriver::open(const std::filesystem::path& path) {
    window.open(QString::fromStdString(path));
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

void StudioDriver::setStopTime(const QString& text) {
    auto& field = find<QLineEdit>("stopTime");
    field.clear();
    QTest::keyClicks(&field, text);
    QTest::keyClick(&field, Qt::Key_Return);
}

void StudioDriver::setFullSpeed() {
    QTest::keyClick(&find<QSlider>("speed"), Qt::Key_End);
}

void StudioDriver::clickCell(int row, int column) {
    auto& view = find<viz::CellView>();
    QTest::mouseClick(&view, Qt::LeftButton, {}, view.centreOf({column, row}).toPoint());
}

bool StudioDriver::reaches(const QString& state) {
    return eventually([&] { return find<QLabel>("runState").text().startsWith(state); });
}

QString StudioDriver::clock() {
    return find<QLabel>("clock").text();
}

editor::CodeEditor& StudioDriver::editor() {
    return *find<editor::EditorTabs>().current();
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
    for (QAbstractSeries* series : find<QChartView>().chart()->series()) {
        points << qobject_cast<QLineSeries*>(series)->points();
    }
    return points;
}

}  // namespace tessera::test
