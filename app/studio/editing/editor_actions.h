#pragma once

#include "app/studio/bus/event_bus.h"
#include "app/studio/shell/actions.h"
#include "editor/editor_tabs.h"
#include "editor/find_bar.h"

// The menu entries that act on the text in the editor: the Edit menu and breakpoints.
namespace tessera::studio {

/// An action on the file in front, enabled while there is one.
QAction* addEditorAction(editor::EditorTabs& tabs, QMenu& menu, const ActionSpec& spec,
                         const std::function<void(editor::CodeEditor*)>& trigger);

/// Where a menu about the text at the caret opens, on the screen.
QPoint belowCaret(const editor::CodeEditor& editor);

void fillEditMenu(EventBus& bus, editor::EditorTabs& tabs, editor::FindBar& findBar, QMenu& menu);
void addBreakpointActions(EventBus& bus, editor::EditorTabs& tabs, QMenu& menu);

}  // namespace tessera::studio
