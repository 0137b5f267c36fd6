#pragma once

#include <QStackedWidget>

#include "app/studio/bus/event_bus.h"
#include "app/studio/shell/actions.h"

class QMenu;
class QToolBar;

namespace tessera::editor {
class CodeEditor;
class EditorTabs;
class Recovery;
}  // namespace tessera::editor

namespace tessera::studio {

/// The editing area of the window: the open files, and the File and Edit menus. The model is the .ma file that was in
/// front last.
class Workspace final : public QStackedWidget {
    Q_OBJECT

public:
    Workspace(EventBus& bus, QMenu& fileMenu, QMenu& editMenu, QToolBar& toolBar);

    void open(const QString& path);
    /// Asks what to do with unsaved files. Returns false if the user wants to go on editing.
    bool confirmClosing();
    /// Opens the files that were open when the window was last closed.
    void reopen();
    /// Opens the unsaved text that a crash has left.
    void recover();
    [[nodiscard]] editor::EditorTabs& tabs() const { return *tabs_; }

private:
    void addFileActions(QMenu& menu, QToolBar& toolBar);
    void fillRecentMenu(QMenu& menu);
    void followCurrentTab();
    void chooseModel(const QString& path, bool renamed = false);

    EventBus& bus_;
    editor::EditorTabs* tabs_;
    editor::Recovery* recovery_;
    QString model_;
};

}  // namespace tessera::studio
