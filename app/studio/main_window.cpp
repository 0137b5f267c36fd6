#include "app/studio/main_window.h"

#include <QActionGroup>
#include <QApplication>
#include <QCloseEvent>
#include <QDockWidget>
#include <QFileInfo>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QScreen>
#include <QSettings>
#include <QToolBar>

#include "app/studio/panels.h"
#include "app/studio/run_controller.h"
#include "app/studio/run_controls.h"
#include "app/studio/theme.h"
#include "app/studio/workspace.h"

namespace tessera::studio {

QDockWidget* makeDock(const QString& name, const QString& title, QWidget* content) {
    auto* dock = new QDockWidget(title);
    dock->setObjectName(name);
    dock->setFeatures(QDockWidget::DockWidgetMovable | QDockWidget::DockWidgetClosable);
    dock->setWidget(content);
    return dock;
}

MainWindow::MainWindow(EventBus& bus, Theme& theme) : controller_(std::make_unique<RunController>(bus)) {
    setWindowTitle("Tessera");
    setWindowIcon(QIcon(":/icons/tessera.svg"));
    setAcceptDrops(true);
    QMenu& file = addMenu(tr("&File"));
    QMenu& edit = addMenu(tr("&Edit"));
    QMenu& view = addMenu(tr("&View"));
    QMenu& run = addMenu(tr("&Run"));
    QMenu& help = addMenu(tr("&Help"));
    QToolBar& tools = *addToolBar(tr("Tool Bar"));
    tools.setObjectName("tools");
    tools.setMovable(false);
    tools.setIconSize({18, 18});
    tools.toggleViewAction()->setVisible(false);

    workspace_ = new Workspace(bus, file, edit, tools);
    setCentralWidget(workspace_);
    new RunControls(bus, run, tools);
    addPanels(bus, view);
    addThemeMenu(view, theme);
    fillStatusBar(bus, *statusBar());
    askAboutPlugins(bus, *this);
    file.addSeparator();
    studio::addAction(file, {"quit", tr("&Quit"), tr("Close Tessera"), QKeySequence("Ctrl+Q")}, [this] { close(); });
    studio::addAction(help, {"about", tr("&About Tessera"), tr("Show the version and the licence")}, [this] {
        QMessageBox::about(
            this, tr("About Tessera"),
            tr("<h3>Tessera %1</h3><p>A modelling IDE for Cell-DEVS.</p><p>Free software under the GNU General "
               "Public License, version 3.</p>")
                .arg(QApplication::applicationVersion()));
    });
    bus.subscribe<ModelFileChosen>(this, [this](const ModelFileChosen& event) {
        setWindowTitle(event.path.isEmpty() ? "Tessera" : QFileInfo(event.path).fileName() + " – Tessera");
    });

    const QSettings settings;
    if (!restoreGeometry(settings.value("window/geometry").toByteArray())) {
        resize(QSize(1440, 900).boundedTo(screen()->availableSize() * 0.94));
    }
    layOutPanels();
    restoreState(settings.value("window/layout").toByteArray());
}

MainWindow::~MainWindow() {
    // The tabs announce their own end, which nothing should hear in a window that is half gone.
    for (QObject* child : workspace_->children()) {
        child->blockSignals(true);
    }
}

QMenu& MainWindow::addMenu(const QString& title) {
    QMenu& menu = *menuBar()->addMenu(title);
    menu.setToolTipsVisible(true);
    return menu;
}

void MainWindow::addPanels(EventBus& bus, QMenu& viewMenu) {
    view_ = makeViewDock(bus, viewMenu);
    viewMenu.addSeparator();
    chart_ = makeChartDock(bus, viewMenu);
    problems_ = makeProblemsDock(bus, viewMenu);
    viewMenu.addSeparator();
    for (const QDockWidget* dock : {view_, chart_, problems_}) {
        dock->toggleViewAction()->setToolTip(tr("Show or hide this panel"));
        viewMenu.addAction(dock->toggleViewAction());
    }
    studio::addAction(viewMenu, {"resetLayout", tr("Reset &Layout"), tr("Put the panels back where they started")},
                      [this] { layOutPanels(); });
}

void MainWindow::layOutPanels() {
    setCorner(Qt::BottomRightCorner, Qt::RightDockWidgetArea);
    addDockWidget(Qt::RightDockWidgetArea, view_);
    addDockWidget(Qt::RightDockWidgetArea, chart_);
    addDockWidget(Qt::BottomDockWidgetArea, problems_);
    for (QDockWidget* dock : {view_, chart_, problems_}) {
        dock->show();
    }
    resizeDocks({view_}, {width() * 54 / 100}, Qt::Horizontal);
    resizeDocks({view_, chart_, problems_}, {height() * 62 / 100, height() * 27 / 100, height() * 17 / 100},
                Qt::Vertical);
}

void MainWindow::addThemeMenu(QMenu& viewMenu, Theme& theme) {
    viewMenu.addSeparator();
    QMenu& menu = *viewMenu.addMenu(tr("&Theme"));
    auto* group = new QActionGroup(this);
    const auto add = [&](Theme::Choice choice, const ActionSpec& spec) {
        QAction* action = group->addAction(studio::addAction(menu, spec, [&theme, choice] { theme.choose(choice); }));
        action->setCheckable(true);
        action->setChecked(theme.choice() == choice);
    };
    add(Theme::Choice::System, {"systemTheme", tr("&System"), tr("Be light or dark as the desktop is")});
    add(Theme::Choice::Light, {"lightTheme", tr("&Light"), tr("Use dark text on white")});
    add(Theme::Choice::Dark, {"darkTheme", tr("&Dark"), tr("Use light text on dark grey")});
}

void MainWindow::open(const QString& path) {
    workspace_->open(path);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(workspace_->confirmClosing());
    QSettings settings;
    settings.setValue("window/geometry", saveGeometry());
    settings.setValue("window/layout", saveState());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    event->setAccepted(event->mimeData()->hasUrls());
}

void MainWindow::dropEvent(QDropEvent* event) {
    for (const QUrl& url : event->mimeData()->urls()) {
        if (url.isLocalFile()) {
            open(url.toLocalFile());
        }
    }
}

}  // namespace tessera::studio
