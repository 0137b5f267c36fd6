#include "app/studio/editing/editor_actions.h"

#include <QInputDialog>
#include <QMenu>

#include "app/studio/debugging/margin_feed.h"
#include "app/studio/editing/name_actions.h"
#include "app/studio/editing/tool_edits.h"
#include "editor/assistance.h"
#include "editor/rule_margin.h"

namespace tessera::studio {

using editor::CodeEditor;

namespace {

/// Applies the only fix on the caret's line, or offers them all.
void offerFixes(EventBus& bus, CodeEditor& editor) {
    const long caret = editor.SendScintilla(QsciScintilla::SCI_GETCURRENTPOS);
    QMenu menu(&editor);
    for (const language::Diagnostic& diagnostic : editor.diagnosticsAt(caret, true)) {
        if (!diagnostic.fix.title.empty()) {
            menu.addAction(QString::fromStdString(diagnostic.fix.title),
                           [&bus, diagnostic] { bus.publish(FixWanted{diagnostic}); });
        }
    }
    if (menu.actions().size() > 1) {
        menu.exec(belowCaret(editor));
    } else if (menu.isEmpty()) {
        bus.publish(Notice{QObject::tr("This line has no problem with a ready fix")});
    } else {
        menu.actions().front()->trigger();
    }
}

void askForLine(CodeEditor& editor) {
    int line = 0;
    int column = 0;
    editor.getCursorPosition(&line, &column);
    bool chosen = false;
    line =
        QInputDialog::getInt(&editor, QObject::tr("Go to Line"), QObject::tr("Line, from 1 to %1:").arg(editor.lines()),
                             line + 1, 1, editor.lines(), 1, &chosen);
    if (chosen) {
        editor.goTo(line, 1);
    }
}

}  // namespace

QPoint belowCaret(const CodeEditor& editor) {
    const long caret = editor.SendScintilla(QsciScintilla::SCI_GETCURRENTPOS);
    const auto place = [&](unsigned axis) { return static_cast<int>(editor.SendScintilla(axis, 0, caret)); };
    return editor.mapToGlobal(QPoint(place(QsciScintilla::SCI_POINTXFROMPOSITION),
                                     place(QsciScintilla::SCI_POINTYFROMPOSITION) + editor.textHeight(0)));
}

QAction* addEditorAction(editor::EditorTabs& tabs, QMenu& menu, const ActionSpec& spec,
                         const std::function<void(CodeEditor*)>& trigger) {
    QAction* action = addAction(menu, spec, [&tabs, trigger] { trigger(tabs.current()); });
    action->setEnabled(false);
    QObject::connect(&tabs, &QTabWidget::currentChanged, action,
                     [action](int index) { action->setEnabled(index >= 0); });
    return action;
}

void fillEditMenu(EventBus& bus, editor::EditorTabs& tabs, editor::FindBar& findBar, QMenu& menu) {
    const auto add = [&](const ActionSpec& spec, const std::function<void(CodeEditor*)>& trigger) {
        addEditorAction(tabs, menu, spec, trigger);
    };
    auto* tools = new ToolEdits(bus, tabs);
    add({"undo", QObject::tr("&Undo"), QObject::tr("Undo the last edit or stroke"), QKeySequence("Ctrl+Z")},
        [tools](CodeEditor* editor) {
            if (!tools->undo()) {
                editor->undo();
            }
        });
    add({"redo", QObject::tr("&Redo"), QObject::tr("Redo what was undone"), QKeySequence("Ctrl+Shift+Z")},
        [tools](CodeEditor* editor) {
            if (!tools->redo()) {
                editor->redo();
            }
        });
    menu.addSeparator();
    add({"cut", QObject::tr("Cu&t"), QObject::tr("Move the selection to the clipboard"), QKeySequence("Ctrl+X")},
        &CodeEditor::cut);
    add({"copy", QObject::tr("&Copy"), QObject::tr("Copy the selection to the clipboard"), QKeySequence("Ctrl+C")},
        &CodeEditor::copy);
    add({"paste", QObject::tr("&Paste"), QObject::tr("Insert the clipboard's text"), QKeySequence("Ctrl+V")},
        &CodeEditor::paste);
    add({"selectAll", QObject::tr("Select &All"), QObject::tr("Select the whole file"), QKeySequence("Ctrl+A")},
        [](CodeEditor* editor) { editor->selectAll(); });
    menu.addSeparator();
    add({"find", QObject::tr("&Find…"), QObject::tr("Find text in this file"), QKeySequence("Ctrl+F")},
        [&findBar](CodeEditor*) { findBar.open(false); });
    add({"replace", QObject::tr("R&eplace…"), QObject::tr("Replace text in this file"), QKeySequence("Ctrl+H")},
        [&findBar](CodeEditor*) { findBar.open(true); });
    add({"findNext", QObject::tr("Find &Next"), QObject::tr("Go to the next match"), QKeySequence("F3")},
        [&findBar](CodeEditor*) { findBar.findNext(true); });
    add({"findPrevious", QObject::tr("Find Pre&vious"), QObject::tr("Go to the match before"),
         QKeySequence("Shift+F3")},
        [&findBar](CodeEditor*) { findBar.findNext(false); });
    menu.addSeparator();
    add({"complete", QObject::tr("C&omplete"), QObject::tr("List the words that fit here"), QKeySequence("Ctrl+Space")},
        [](CodeEditor* editor) { editor->assistance().showCompletions(true); });
    add({"fix", QObject::tr("&Quick Fix"), QObject::tr("Fix the problem on this line"), QKeySequence("Ctrl+.")},
        [&bus](CodeEditor* editor) { offerFixes(bus, *editor); });
    add({"definition", QObject::tr("Go to &Definition"),
         QObject::tr("Go to where this name is defined, or open this file"), QKeySequence("F12")},
        [](CodeEditor* editor) { editor->assistance().goToDefinition(); });
    add({"goToLine", QObject::tr("&Go to Line…"), QObject::tr("Go to a line by its number"), QKeySequence("Ctrl+L")},
        [](CodeEditor* editor) { askForLine(*editor); });
    addNameActions(bus, tabs, menu);
    add({"comment", QObject::tr("Toggle Co&mment"), QObject::tr("Comment the selected lines out, or back in"),
         QKeySequence("Ctrl+/")},
        &CodeEditor::toggleComment);
    add({"foldAll", QObject::tr("Fo&ld or Unfold All"),
         QObject::tr("Hide or show the content of all sections and macros")},
        [](CodeEditor* editor) { editor->foldAll(); });
}

void addBreakpointActions(EventBus& bus, editor::EditorTabs& tabs, QMenu& menu) {
    const auto add = [&](const ActionSpec& spec, const std::function<void(CodeEditor*)>& trigger) {
        addEditorAction(tabs, menu, spec, trigger);
    };
    auto* margins = new MarginFeed(bus, tabs);
    menu.addSeparator();
    add({"breakpoint", QObject::tr("Toggle Bre&akpoint"),
         QObject::tr("Pause when the rule or the transition on this line fires"), QKeySequence("F9")},
        [](CodeEditor* editor) {
            int line = 0;
            int column = 0;
            editor->getCursorPosition(&line, &column);
            editor->ruleMargin().toggleBreakpoint(line + 1);
        });
    add({"clearBreakpoints", QObject::tr("&Clear All Breakpoints"),
         QObject::tr("Remove those on rules, cells and conditions"), QKeySequence("Ctrl+Shift+F9")},
        [margins](CodeEditor*) { margins->clearBreakpoints(); });
}

}  // namespace tessera::studio
