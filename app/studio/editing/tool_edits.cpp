#include "app/studio/editing/tool_edits.h"

#include <QScopedValueRollback>

#include "engine/base/setting_values.h"
#include "engine/language/edits/model_edits.h"

namespace tessera::studio {

ToolEdits::ToolEdits(EventBus& bus, editor::EditorTabs& tabs) : QObject(&tabs), bus_(bus), tabs_(tabs) {
    connect(&tabs, &editor::EditorTabs::edited, this, [this] {
        if (!editing_) {
            done_.clear();
            undone_.clear();
        }
    });
    bus.subscribe<EditWanted>(this, [this](const EditWanted& edit) { apply(edit); });
    bus.subscribe<FixWanted>(this, [this](const FixWanted& event) {
        const language::Diagnostic& diagnostic = event.diagnostic;
        const QString path = diagnostic.fix.section.empty() ? QString::fromStdString(diagnostic.location.file)
                                                            : bus_.latest<ModelFileChosen>().path;
        apply({{{path, [&](const std::string& text) { return language::applyFix(text, diagnostic); }}}});
    });
}

void ToolEdits::apply(const EditWanted& edit) {
    std::vector<std::pair<editor::CodeEditor*, QString>> texts;
    try {
        for (const EditWanted::Change& change : edit.changes) {
            editor::CodeEditor* editor = tabs_.openBehind(change.path);
            if (editor == nullptr) {
                return;
            }
            texts.emplace_back(editor, QString::fromStdString(change.rewrite(editor->text().toStdString())));
        }
    } catch (const SettingError& error) {
        bus_.publish(Notice{error.what()});
        return;
    }
    if (std::ranges::all_of(texts, [](const auto& each) { return each.first->text() == each.second; })) {
        return;
    }
    const QScopedValueRollback guard(editing_, true);
    undone_.clear();
    done_.emplace_back();
    for (const auto& [editor, text] : texts) {
        if (editor != texts[0].first) {
            tabs_.saveTogether(texts[0].first, editor);
        }
        if (editor->text() != text) {
            editor->replaceText(text);
            done_.back().emplace_back(editor);
        }
    }
}

bool ToolEdits::move(Steps& from, Steps& to, void (QsciScintilla::*action)()) {
    if (from.empty()) {
        return false;
    }
    const QScopedValueRollback guard(editing_, true);
    for (const auto& editor : to.emplace_back(from.back())) {
        if (editor != nullptr) {
            (editor.data()->*action)();
        }
    }
    from.pop_back();
    return true;
}

}  // namespace tessera::studio
