#pragma once

#include <QPointer>

#include "app/studio/bus/event_bus.h"
#include "app/studio/bus/events.h"
#include "editor/code_editor.h"
#include "editor/editor_tabs.h"

namespace tessera::studio {

/// Applies the changes of text that tools, such as the brush and the fixes, ask for. Until the user types again, each
/// is undone and redone whole, whatever files it changed and whichever is in front.
class ToolEdits final : public QObject {
public:
    ToolEdits(EventBus& bus, editor::EditorTabs& tabs);

    /// Undoes the last change if a tool made it, and otherwise returns false.
    bool undo() { return move(done_, undone_, &editor::CodeEditor::undo); }
    bool redo() { return move(undone_, done_, &editor::CodeEditor::redo); }

private:
    using Steps = std::vector<std::vector<QPointer<editor::CodeEditor>>>;

    void apply(const EditWanted& edit);
    bool move(Steps& from, Steps& to, void (QsciScintilla::*action)());

    EventBus& bus_;
    editor::EditorTabs& tabs_;
    Steps done_;
    Steps undone_;
    bool editing_ = false;
};

}  // namespace tessera::studio
