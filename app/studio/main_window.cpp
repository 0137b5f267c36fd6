#include "app/studio/main_window.h"

#include <QActionGroup>
#include <QApplication>
#include <QCloseEvent>
#include <QDockWidget>
#include <QFileInfo>
#include <QLayout>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QToolBar>
#include <QToolButton>

#include "app/studio/debugging/intervention_actions.h"
#include "app/studio/editing/editor_actions.h"
#include "app/studio/editing/workspace.h"
#include "app/studio/export/export_dialog.h"
#include "app/studio/help/command_palette.h"
#include "app/studio/help/manual_viewer.h"
#include "app/studio/help/welcome_page.h"
#include "app/studio/keeping/kept_parts.h"
#include "app/studio/keeping/state_keeper.h"
#include "app/studio/panel_layout.h"
#include "app/studio/running/class_building.h"
#include "app/studio/running/host_dialog.h"
#include "app/studio/running/plugin_approval.h"
#include "app/studio/running/run_controls.h"
#include "app/studio/running/run_roster.h"
#include "app/studio/running/settings_keeper.h"
#include "app/studio/running/status_bar.h"
#include "app/studio/running/timeline.h"
#include "app/studio/shell/theme.h"
#include "app/studio/views/palette_keeper.h"
#include "app/studio/views/view_dock.h"
#include "editor/assistance.h"
#include "editor/code_editor.h"

namespace tessera::studio {

MainWindow::MainWindow(EventBus& bus, Theme& theme) : bus_(bus), runs_(std::make_unique<RunRoster>(bus)) {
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
    tools.addAction(addHostAction(bus, run, *this));
    keepRunSettings(bus, *this);
    addBreakpointActions(bus, workspace_->tabs(), run);
    addInterventionActions(bus, run, *this);
    addToolBar(Qt::BottomToolBarArea, makeTimeline(bus, run));
    auto* gap = new QWidget;
    gap->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    tools.addWidget(gap);
    addViewActions(view, *this);
    addPaletteActions(bus, view, *this);
    view.addSeparator();
    StoredLayout stored = StoredLayout::read();
    stored.placeWindow(*this);
    panels_ = new PanelLayout(bus, *this, view, tools);
    keepSelection(bus, *this);
    file.addSeparator();
    tools.addAction(addExportAction(bus, file, *this));
    addThemeMenu(view, theme);
    fillStatusBar(bus, *statusBar());
    askAboutPlugins(bus, *this);
    offerToBuildClasses(bus, *this);
    file.addSeparator();
    studio::addAction(file, {"quit", tr("&Quit"), tr("Close Tessera"), QKeySequence("Ctrl+Q")}, [this] { close(); });
    addWelcomePage(bus, help, *this);
    connect(&workspace_->tabs(), &QTabWidget::currentChanged, this,
            [this](int index) { findChild<QWidget*>("welcome")->setVisible(index < 0); });
    studio::addAction(help,
                      {"reference", tr("&Language Reference"), tr("Show the manual, at the word under the caret"),
                       QKeySequence("F1")},
                      [this] {
                          const editor::CodeEditor* editor = workspace_->tabs().current();
                          showManual(bus_, *this, editor != nullptr ? editor->assistance().nameAtCaret() : "");
                      });
    addCommandPalette(help, *this);
    studio::addAction(help, {"about", tr("&About Tessera"), tr("Show the version and the licence")}, [this] {
        QMessageBox about(
            QMessageBox::NoIcon, tr("About Tessera"),
            tr("<h3>Tessera %1</h3><p>A modelling IDE for Cell-DEVS.</p><p>Free software under the GNU General "
               "Public License, version 3.</p>")
                .arg(QApplication::applicationVersion()),
            QMessageBox::Ok, this);
        about.setTextFormat(Qt::RichText);
        about.setIconPixmap(windowIcon().pixmap(64));
        about.exec();
    });
    bus.subscribe<ModelFileChosen>(this, [this](const ModelFileChosen& event) {
        setWindowTitle(event.path.isEmpty() ? "Tessera" : QFileInfo(event.path).fileName() + " – Tessera");
    });

    bus.subscribe<ManualPageWanted>(this,
                                    [this](const ManualPageWanted& event) { showManualPage(bus_, *this, event.page); });
    panels_->takeUp(stored);
    states_ = std::make_unique<StateKeeper>(bus);
}

MainWindow::~MainWindow() {
    // The tabs emit signals as they are destroyed, which must not reach a half-destroyed window.
    workspace_->tabs().blockSignals(true);
}

QMenu& MainWindow::addMenu(const QString& title) {
    QMenu& menu = *menuBar()->addMenu(title);
    menu.setToolTipsVisible(true);
    return menu;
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

void MainWindow::reopen() {
    workspace_->reopen();
}

void MainWindow::recover() {
    workspace_->recover();
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(workspace_->confirmClosing());
    panels_->save();
    states_->save();
}

void MainWindow::imposeState(const QJsonObject& state) {
    states_->impose(state);
}

/// In a narrow window the run's buttons drop their text, so that the tool bar need not hide a button.
void MainWindow::resizeEvent(QResizeEvent* event) {
    auto* tools = findChild<QToolBar*>("tools");
    for (const auto style : {Qt::ToolButtonTextBesideIcon, Qt::ToolButtonIconOnly}) {
        for (const char* name : {"run", "pause", "step", "reset"}) {
            qobject_cast<QToolButton*>(tools->widgetForAction(findChild<QAction*>(name)))->setToolButtonStyle(style);
        }
        if (tools->layout()->invalidate(); tools->sizeHint().width() <= width()) {
            break;
        }
    }
    QMainWindow::resizeEvent(event);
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
