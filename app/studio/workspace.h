#pragma once

#include <QStackedWidget>

#include "app/studio/actions.h"
#include "app/studio/event_bus.h"

class QMenu;
class QToolBar;

namespace tessera::editor {
class CodeEditor;
class EditorTabs;
}  // namespace tessera::editor

namespace tessera::studio {

/// The open files and the File and Edit menus. The model is the .ma file that was in front last.
class Workspace final : public QStackedWidget {
    Q_OBJECT

public:
    Workspace(EventBus& bus, QMenu& fileMenu, QMenu& editMenu, QToolBar& toolBar);

    void open(const QString& path);
    /// False if the user wants to go on editing.
    bool confirmClosing();

private:
    void addFileActions(QMenu& menu, QToolBar& toolBar);
    void addEditActions(QMenu& menu);
    void fillRecentMenu(QMenu& menu);
    /// An action on the file in front, enabled while there is one.
    QAction* addEditorAction(QMenu& menu, const ActionSpec& spec,
                             const std::function<void(editor::CodeEditor*)>& trigger);
    void followCurrentTab();
    void chooseModel(const QString& path);

    EventBus& bus_;
    editor::EditorTabs* tabs_;
    QString model_;
};

}  // namespace tessera::studio
