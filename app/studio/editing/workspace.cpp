#include "app/studio/editing/workspace.h"

#include <QBoxLayout>
#include <QFileDialog>
#include <QMenu>
#include <QRegularExpression>
#include <QSettings>
#include <QTimer>
#include <QToolBar>

#include "app/studio/bus/events.h"
#include "app/studio/editing/editor_actions.h"
#include "app/studio/editing/templates.h"
#include "app/studio/landscapes/landscape_dialog.h"
#include "app/studio/running/log_placing.h"
#include "editor/assistance.h"
#include "editor/code_editor.h"
#include "editor/editor_tabs.h"
#include "editor/recovery.h"
#include "engine/recording/open_recording.h"
#include "viz/widgets/hint_label.h"

namespace tessera::studio {
namespace {

using editor::CodeEditor;

constexpr int mostRecentFiles = 10;

void remember(const QString& path) {
    QStringList recent = QSettings().value("recentFiles").toStringList();
    recent.removeAll(path);
    recent.prepend(path);
    QSettings().setValue("recentFiles", recent.mid(0, mostRecentFiles));
}

bool isModel(const QString& path) {
    return path.endsWith(".ma", Qt::CaseInsensitive);
}

}  // namespace

Workspace::Workspace(EventBus& bus, QMenu& fileMenu, QMenu& editMenu, QToolBar& toolBar)
    : bus_(bus), tabs_(new editor::EditorTabs), recovery_(new editor::Recovery(*tabs_)) {
    addWidget(viz::makeHintLabel(tr("Open a .ma model with Ctrl+O or drop one here, or start a new one with Ctrl+N.")));
    auto* findBar = new editor::FindBar([this] { return tabs_->current(); });
    auto* column = new QVBoxLayout(widget(addWidget(new QWidget)));
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(tabs_, 1);
    column->addWidget(findBar);
    addFileActions(fileMenu, toolBar);
    fillEditMenu(bus, *tabs_, *findBar, editMenu);

    const auto announceText = [this] { bus_.announce(TextChanged{[this] { return tabs_->unsavedTexts(); }}); };
    announceText();
    connect(tabs_, &editor::EditorTabs::edited, this, announceText);
    connect(tabs_, &QTabWidget::currentChanged, this, &Workspace::followCurrentTab);
    connect(tabs_, &editor::EditorTabs::renamed, this, [this](const QString& from, const QString& to) {
        if (from == model_) {
            chooseModel(to, true);
        }
    });
    connect(tabs_, &editor::EditorTabs::closed, this, [this](const QString& path) {
        if (path == model_) {
            chooseModel({});
        }
        bus_.publish(ModelClosed{path});
    });
    connect(tabs_, &editor::EditorTabs::saved, this, [this](const QString& path) {
        remember(path);
        bus_.publish(FileSaved{path});
    });
    connect(tabs_, &editor::EditorTabs::added, this, [this](const CodeEditor* editor) {
        connect(&editor->assistance(), &editor::Assistance::caretOnNeighbour, this,
                [this](const QString& text) { bus_.publish(CaretOnNeighbour{text}); });
    });
    bus.subscribe<OpenWanted>(this, [this](const OpenWanted& event) { open(event.path); });
    bus.subscribe<NewModelWanted>(this,
                                  [this](const NewModelWanted& event) { tabs_->create("untitled.ma", event.text); });
    bus.subscribe<ModelChecked>(this, [this](const ModelChecked& event) { tabs_->setSymbols(event.symbols); });
    bus.subscribe<ProblemsChanged>(this,
                                   [this](const ProblemsChanged& event) { tabs_->showDiagnostics(event.diagnostics); });
    bus.subscribe<LocationWanted>(this, [this](const LocationWanted& event) { tabs_->showLocation(event.location); });
}

void Workspace::open(const QString& path) {
    if (recording::isRecordingName(path.toStdString())) {
        bus_.publish(RecordingChosen{path});
    } else if (QStringList{"tif", "tiff", "nc", "gpkg", "shp", "kmz"}.contains(QFileInfo(path).suffix(),
                                                                               Qt::CaseInsensitive)) {
        bus_.publish(LayerFileChosen{QFileInfo(path).absoluteFilePath()});
    } else if (const CodeEditor* editor = tabs_->open(path)) {
        remember(editor->path());
    }
}

bool Workspace::confirmClosing() {
    if (!tabs_->confirmDiscardingAll()) {
        return false;
    }
    QStringList paths;
    std::ranges::transform(tabs_->editors(), std::back_inserter(paths), &CodeEditor::path);
    QSettings().setValue("openFiles", paths);
    QSettings().setValue("frontFile", tabs_->current() != nullptr ? tabs_->current()->path() : QString());
    return true;
}

void Workspace::followCurrentTab() {
    const CodeEditor* editor = tabs_->current();
    setCurrentIndex(editor != nullptr ? 1 : 0);
    setFocusProxy(tabs_->current());
    if (editor != nullptr && isModel(editor->path())) {
        chooseModel(editor->path());
    }
}

void Workspace::chooseModel(const QString& path, bool renamed) {
    if (std::exchange(model_, path) == path) {
        return;
    }
    if (renamed) {
        bus_.announce(ModelFileChosen{path, true});
        return;
    }
    bus_.publish(ModelLeft{});
    bus_.announce(ModelFileChosen{path});
    bus_.publish(ModelActivated{});
}

void Workspace::addFileActions(QMenu& menu, QToolBar& toolBar) {
    toolBar.addAction(addTemplateActions(bus_, menu, *this).front());
    addLandscapeAction(bus_, menu, *this);
    toolBar.addAction(studio::addAction(
        menu, {"open", tr("&Open…"), tr("Open a model, one of its files, a saved run or a log"), QKeySequence::Open},
        [this] {
            const QString filter =
                tr("Cell-DEVS files (*.ma *.MA *.module *.inc *.val *.map *.ev *.pal *.run *.study *.view *.tsr *.log "
                   "*.drw "
                   "*.csv);;All "
                   "files "
                   "(*)");
            for (const QString& path :
                 QFileDialog::getOpenFileNames(this, tr("Open"), QFileInfo(model_).path(), filter)) {
                open(path);
            }
        }));
    QMenu* recent = menu.addMenu(tr("Open &Recent"));
    connect(recent, &QMenu::aboutToShow, this, [this, recent] { fillRecentMenu(*recent); });
    addPlacingAction(bus_, menu, *this);
    menu.addSeparator();
    toolBar.addAction(addEditorAction(*tabs_, menu, {"save", tr("&Save"), tr("Save this file"), QKeySequence::Save},
                                      [this](CodeEditor* editor) { tabs_->save(editor); }));
    addEditorAction(*tabs_, menu,
                    {"saveAs", tr("Save &As…"), tr("Save this file under another name"), QKeySequence("Ctrl+Shift+S")},
                    [this](CodeEditor* editor) { tabs_->save(editor, true); });
    addEditorAction(*tabs_, menu, {"saveAll", tr("Save A&ll"), tr("Save every file that has changed")},
                    [this](CodeEditor*) {
                        static_cast<void>(std::ranges::all_of(tabs_->editors(), [this](CodeEditor* editor) {
                            return !editor->hasUnsavedText() || tabs_->save(editor);
                        }));
                    });
    addEditorAction(*tabs_, menu, {"closeFile", tr("&Close"), tr("Close this file"), QKeySequence("Ctrl+W")},
                    [this](CodeEditor* editor) { tabs_->closeTab(editor); });
    for (const int step : {1, -1}) {
        const ActionSpec spec =
            step > 0 ? ActionSpec{"nextFile", tr("Ne&xt File"), tr("Go to the next tab"), QKeySequence("Ctrl+PgDown")}
                     : ActionSpec{"previousFile", tr("Pre&vious File"), tr("Go to the tab before"),
                                  QKeySequence("Ctrl+PgUp")};
        addEditorAction(*tabs_, menu, spec, [this, step](CodeEditor*) {
            tabs_->setCurrentIndex((tabs_->currentIndex() + tabs_->count() + step) % tabs_->count());
        });
    }
}

void Workspace::reopen() {
    const QStringList paths = QSettings().value("openFiles").toStringList();
    for (const QString& path : paths) {
        if (QFileInfo(path).isReadable()) {
            tabs_->openBehind(path);
        }
    }
    if (const QString front = QSettings().value("frontFile").toString(); tabs_->find(front) != nullptr) {
        tabs_->open(front);
    }
}

void Workspace::recover() {
    if (const int files = recovery_->restore(); files > 0) {
        bus_.publish(Notice{
            tr("Tessera did not close normally. The unsaved text of %n file(s) is back; Undo shows what is on disk.",
               nullptr, files)});
    }
}

void Workspace::fillRecentMenu(QMenu& menu) {
    menu.clear();
    for (const QString& path : QSettings().value("recentFiles").toStringList()) {
        studio::addAction(menu, {"recent", QString(path).replace("&", "&&"), tr("Open this file again")},
                          [this, path] { open(path); });
    }
    if (menu.isEmpty()) {
        menu.addAction(tr("No files yet"))->setEnabled(false);
    }
}

}  // namespace tessera::studio
