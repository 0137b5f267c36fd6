#include "app/studio/editing/name_actions.h"

#include <QFileInfo>
#include <QInputDialog>
#include <QMenu>

#include "app/studio/bus/events.h"
#include "app/studio/editing/editor_actions.h"
#include "editor/assistance.h"
#include "editor/code_editor.h"
#include "editor/name_uses.h"
#include "engine/language/modules/module_copy.h"
#include "engine/language/shipped_files.h"

namespace tessera::studio {
namespace {

using editor::CodeEditor;

QString asQString(const std::string& text) {
    return QString::fromStdString(text);
}

/// The uses of a symbol in all the model's files, as their editors have them or else as they are on disk.
std::vector<editor::NameUse> usesOf(const language::Symbol& target, const editor::Symbols& symbols,
                                    const editor::EditorTabs& tabs) {
    std::vector<editor::NameUse> uses;
    for (const std::string& file : editor::filesOf(symbols)) {
        const CodeEditor* open = tabs.find(asQString(file));
        const auto stored = open == nullptr ? language::SourceLoader(file).openSideFile(file).file : nullptr;
        const std::string text = open != nullptr ? open->text().toStdString()
                                 : stored        ? std::string(stored->text())
                                                 : "";
        std::ranges::move(editor::findUses(target, file, text, symbols), std::back_inserter(uses));
    }
    return uses;
}

/// The symbol at the caret. If the caret is on no name of the model, tells the user and returns nothing.
std::optional<language::Symbol> targetIn(const CodeEditor& editor, EventBus& bus) {
    auto target = editor.assistance().symbolAtCaret();
    if (!target) {
        bus.publish(Notice{QObject::tr("Put the caret on a name that the model defines")});
    }
    return target;
}

void listUses(EventBus& bus, editor::EditorTabs& tabs, CodeEditor& editor) {
    constexpr std::size_t mostListed = 200;
    constexpr int longestLine = 100;
    const auto target = targetIn(editor, bus);
    if (!target) {
        return;
    }
    std::vector uses = usesOf(*target, editor.assistance().symbols(), tabs);
    const auto lineOf = [](const editor::NameUse& use) { return std::tie(use.location.file, use.location.line); };
    uses.erase(std::ranges::unique(uses, {}, lineOf).begin(), uses.end());
    auto* menu = new QMenu(&editor);
    menu->setObjectName("uses");
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction(QObject::tr("Lines with %1: %2").arg(asQString(target->name)).arg(uses.size()))->setEnabled(false);
    for (const editor::NameUse& use : std::span(uses).first(std::min(uses.size(), mostListed))) {
        const language::Location& at = use.location;
        QString label = QString("%1:%2    %3")
                            .arg(QFileInfo(asQString(at.file)).fileName(), QString::number(at.line),
                                 asQString(at.excerpt).simplified().left(longestLine));
        menu->addAction(label.replace("&", "&&"), [&bus, at] { bus.publish(LocationWanted{at}); });
    }
    menu->popup(belowCaret(editor));
}

void rename(EventBus& bus, editor::EditorTabs& tabs, CodeEditor& editor) {
    const auto target = targetIn(editor, bus);
    const editor::Symbols symbols = editor.assistance().symbols();
    if (!target) {
        return;
    }
    const std::string name =
        QInputDialog::getText(&editor, QObject::tr("Rename"), QObject::tr("The new name, in all the model's files:"),
                              QLineEdit::Normal, asQString(target->name))
            .trimmed()
            .toStdString();
    if (name.empty() || name == target->name) {
        return;
    }
    if (const std::string reason = editor::whyNotRenamed(*target, name, symbols); !reason.empty()) {
        bus.publish(Notice{asQString(reason)});
        return;
    }
    EditWanted edit;
    const std::vector uses = usesOf(*target, symbols, tabs);
    for (const editor::NameUse& use : uses) {
        const std::string& file = use.location.file;
        if (language::findShippedFile(file) != nullptr) {
            bus.publish(Notice{QObject::tr("%1 needs this name, so it cannot change").arg(asQString(file))});
            return;
        }
        if (edit.changes.empty() || edit.changes.back().path != asQString(file)) {
            edit.changes.push_back({asQString(file), [&](const std::string& text) {
                                        return editor::renamed(*target, name, file, text, symbols);
                                    }});
        }
    }
    bus.publish(edit);
    bus.publish(Notice{QObject::tr("Renamed in %n place(s)", nullptr, static_cast<int>(uses.size()))});
}

/// Copies the shipped module that is in front, or that the caret's line uses; or else asks which.
void copyModule(EventBus& bus, editor::EditorTabs& tabs, const CodeEditor& front) {
    const CodeEditor* user = front.isReadOnly() ? tabs.find(bus.latest<ModelFileChosen>().path) : &front;
    const std::string text = user != nullptr ? user->text().toStdString() : "";
    int line = 0;
    int column = 0;
    front.getCursorPosition(&line, &column);
    const std::string wanted =
        front.isReadOnly() ? "use : " + front.path().section('/', -2).toStdString() : front.text(line).toStdString();
    std::vector<std::string> used = language::shippedModulesUsedIn("[module]\n" + wanted);
    used = used.empty() ? language::shippedModulesUsedIn(text) : used;
    if (user == nullptr || used.empty() || !user->isOnDisk()) {
        bus.publish(Notice{used.empty() ? QObject::tr("This file uses no module that comes with Tessera")
                                        : QObject::tr("Save the model first, so that the copy has a folder")});
        return;
    }
    QStringList names;
    std::ranges::transform(used, std::back_inserter(names), asQString);
    bool chosen = true;
    const QString name = names.size() == 1
                             ? names[0]
                             : QInputDialog::getItem(&tabs, QObject::tr("Copy into My Model"),
                                                     QObject::tr("The module to copy:"), names, 0, false, &chosen);
    if (!chosen) {
        return;
    }
    try {
        const language::ModuleCopy copy =
            language::copyShippedModule(name.toStdString(), user->path().toStdString(), text);
        bus.publish(EditWanted{{{user->path(), [&](const std::string&) { return copy.text; }}}});
        tabs.open(asQString(copy.file.string()));
        bus.publish(
            Notice{QObject::tr("The model now uses your own %1").arg(asQString(copy.file.filename().string()))});
    } catch (const FileError& error) {
        bus.publish(Notice{QObject::tr("Cannot copy %1: %2").arg(name, error.what())});
    }
}

}  // namespace

void addNameActions(EventBus& bus, editor::EditorTabs& tabs, QMenu& menu) {
    addEditorAction(tabs, menu,
                    {"findUses", QObject::tr("Find U&ses"), QObject::tr("List the lines that use this name"),
                     QKeySequence("Shift+F12")},
                    [&bus, &tabs](CodeEditor* editor) { listUses(bus, tabs, *editor); });
    addEditorAction(
        tabs, menu,
        {"rename", QObject::tr("Rename…"), QObject::tr("Change this name wherever it is used"), QKeySequence("F2")},
        [&bus, &tabs](CodeEditor* editor) { rename(bus, tabs, *editor); });
    addEditorAction(tabs, menu,
                    {"copyModule", QObject::tr("Copy &into My Model"),
                     QObject::tr("Put a copy of a shipped module beside the model, and use that")},
                    [&bus, &tabs](CodeEditor* editor) { copyModule(bus, tabs, *editor); });
}

}  // namespace tessera::studio
