#include "app/studio/workspace.h"

#include <QFileDialog>
#include <QMenu>
#include <QRegularExpression>
#include <QSettings>
#include <QTimer>
#include <QToolBar>

#include "app/studio/events.h"
#include "editor/code_editor.h"
#include "editor/editor_tabs.h"
#include "viz/hint_label.h"

namespace tessera::studio {
namespace {

using editor::CodeEditor;

constexpr int mostRecentFiles = 10;

bool isModel(const QString& path) {
    return path.endsWith(".ma", Qt::CaseInsensitive);
}

}  // namespace

Workspace::Workspace(EventBus& bus, QMenu& fileMenu, QMenu& editMenu, QToolBar& toolBar)
    : bus_(bus), tabs_(new editor::EditorTabs) {
    addWidget(viz::makeHintLabel(tr("Open a .ma model with Ctrl+O or drop one here, or start a new one with Ctrl+N.")));
    addWidget(tabs_);
    addFileActions(fileMenu, toolBar);
    addEditActions(editMenu);

    const auto announceText = [this] { bus_.publish(TextChanged{[this] { return tabs_->unsavedTexts(); }}); };
    announceText();
    connect(tabs_, &editor::EditorTabs::edited, this, announceText);
    connect(tabs_, &QTabWidget::currentChanged, this, &Workspace::followCurrentTab);
    connect(tabs_, &editor::EditorTabs::renamed, this, [this](const QString& from, const QString& to) {
        if (from == model_) {
            chooseModel(to);
        }
    });
    connect(tabs_, &editor::EditorTabs::closed, this, [this](const QString& path) {
        if (path == model_) {
            chooseModel({});
        }
    });
    bus.subscribe<ProblemsChanged>(this,
                                   [this](const ProblemsChanged& event) { tabs_->showDiagnostics(event.diagnostics); });
    bus.subscribe<LocationWanted>(this, [this](const LocationWanted& event) { tabs_->showLocation(event.location); });
}

void Workspace::open(const QString& path) {
    static const QRegularExpression recording(R"(\.(tsr|log\d*|drw)$)", QRegularExpression::CaseInsensitiveOption);
    if (recording.match(path).hasMatch()) {
        bus_.publish(RecordingChosen{path});
    } else if (const CodeEditor* editor = tabs_->open(path)) {
        QStringList recent = QSettings().value("recentFiles").toStringList();
        recent.removeAll(editor->path());
        recent.prepend(editor->path());
        QSettings().setValue("recentFiles", recent.mid(0, mostRecentFiles));
    }
}

bool Workspace::confirmClosing() {
    return tabs_->confirmDiscardingAll();
}

void Workspace::followCurrentTab() {
    const CodeEditor* editor = tabs_->current();
    setCurrentIndex(editor != nullptr ? 1 : 0);
    if (editor != nullptr && isModel(editor->path())) {
        chooseModel(editor->path());
    }
}

void Workspace::chooseModel(const QString& path) {
    if (std::exchange(model_, path) != path) {
        bus_.announce(ModelFileChosen{path});
    }
}

QAction* Workspace::addEditorAction(QMenu& menu, const ActionSpec& spec,
                                    const std::function<void(CodeEditor*)>& trigger) {
    QAction* action = studio::addAction(menu, spec, [this, trigger] { trigger(tabs_->current()); });
    action->setEnabled(false);
    connect(tabs_, &QTabWidget::currentChanged, action, [action](int index) { action->setEnabled(index >= 0); });
    return action;
}

void Workspace::addFileActions(QMenu& menu, QToolBar& toolBar) {
    toolBar.addAction(studio::addAction(
        menu, {"new", tr("&New Model"), tr("Start a model from a small example"), QKeySequence::New}, [this] {
            QFile example(":/new_model.ma");
            tabs_->create("untitled.ma", example.open(QIODevice::ReadOnly) ? example.readAll() : "");
        }));
    toolBar.addAction(studio::addAction(
        menu, {"open", tr("&Open…"), tr("Open a model, one of its files, a saved run or a log"), QKeySequence::Open},
        [this] {
            const QString filter =
                tr("Cell-DEVS files (*.ma *.MA *.inc *.val *.map *.ev *.pal *.run *.tsr *.log *.drw);;All files (*)");
            for (const QString& path :
                 QFileDialog::getOpenFileNames(this, tr("Open"), QFileInfo(model_).path(), filter)) {
                open(path);
            }
        }));
    QMenu* recent = menu.addMenu(tr("Open &Recent"));
    connect(recent, &QMenu::aboutToShow, this, [this, recent] { fillRecentMenu(*recent); });
    menu.addSeparator();
    toolBar.addAction(addEditorAction(menu, {"save", tr("&Save"), tr("Save this file"), QKeySequence::Save},
                                      [this](CodeEditor* editor) { tabs_->save(editor); }));
    addEditorAction(menu,
                    {"saveAs", tr("Save &As…"), tr("Save this file under another name"), QKeySequence("Ctrl+Shift+S")},
                    [this](CodeEditor* editor) { tabs_->save(editor, true); });
    addEditorAction(menu, {"closeFile", tr("&Close"), tr("Close this file"), QKeySequence("Ctrl+W")},
                    [this](CodeEditor* editor) { tabs_->closeTab(editor); });
}

void Workspace::addEditActions(QMenu& menu) {
    addEditorAction(menu, {"undo", tr("&Undo"), tr("Undo the last edit"), QKeySequence::Undo}, &CodeEditor::undo);
    addEditorAction(menu, {"redo", tr("&Redo"), tr("Redo the edit that was undone"), QKeySequence("Ctrl+Shift+Z")},
                    &CodeEditor::redo);
    menu.addSeparator();
    addEditorAction(menu, {"cut", tr("Cu&t"), tr("Move the selection to the clipboard"), QKeySequence::Cut},
                    &CodeEditor::cut);
    addEditorAction(menu, {"copy", tr("&Copy"), tr("Copy the selection to the clipboard"), QKeySequence::Copy},
                    &CodeEditor::copy);
    addEditorAction(menu, {"paste", tr("&Paste"), tr("Insert the clipboard's text"), QKeySequence::Paste},
                    &CodeEditor::paste);
    addEditorAction(menu, {"selectAll", tr("Select &All"), tr("Select the whole file"), QKeySequence::SelectAll},
                    [](CodeEditor* editor) { editor->selectAll(); });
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
