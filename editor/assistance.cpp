#include "editor/assistance.h"

#include <QDir>
#include <QFileInfo>
#include <QHelpEvent>
#include <QMouseEvent>
#include <QToolTip>

#include "editor/code_editor.h"
#include "editor/model_lexer.h"
#include "editor/words.h"
#include "engine/base/text.h"
#include "engine/language/modules/module_reader.h"
#include "engine/language/shipped_files.h"

namespace tessera::editor {

using Scintilla = QsciScintillaBase;

Assistance::Assistance(CodeEditor& editor) : QObject(&editor), editor_(editor) {
    editor.viewport()->installEventFilter(this);
    editor.SendScintilla(Scintilla::SCI_AUTOCSETIGNORECASE, 1);
    editor.SendScintilla(Scintilla::SCI_AUTOCSETAUTOHIDE, 0UL);

    editor.SendScintilla(Scintilla::SCI_AUTOCSETORDER, Scintilla::SC_ORDER_CUSTOM);
    constexpr int mostVisibleCompletions = 10;
    editor.SendScintilla(Scintilla::SCI_AUTOCSETMAXHEIGHT, mostVisibleCompletions);
    connect(&editor, qOverload<const char*, int>(&Scintilla::SCN_AUTOCSELECTION), this, &Assistance::insertCompletion);
    connect(&editor, &Scintilla::SCN_CHARADDED, this, [this] { showCompletions(false); });
    connect(&editor, &QsciScintilla::cursorPositionChanged, this, [this] {
        const auto [line, position] = lineAround(caret());
        emit caretOnNeighbour(QString::fromStdString(neighbourAt(line, position)));
    });
}

void Assistance::setSymbols(std::shared_ptr<const Symbols> symbols) {
    symbols_ = std::move(symbols);
    if (auto* lexer = dynamic_cast<ModelLexer*>(editor_.lexer())) {
        lexer->setNames(stylesOfNames(*symbols_));
    }
}

Symbols Assistance::symbolsAt(long position) const {
    const auto line = static_cast<int>(editor_.SendScintilla(Scintilla::SCI_LINEFROMPOSITION, position));
    return symbolsInReach(*symbols_, line + 1, [this](const std::string& file) {
        return canonicalPath(QString::fromStdString(file)) == editor_.path();
    });
}

long Assistance::caret() const {
    return editor_.SendScintilla(Scintilla::SCI_GETCURRENTPOS);
}

std::pair<std::string, std::size_t> Assistance::lineAround(long position) const {
    const auto line = static_cast<int>(editor_.SendScintilla(Scintilla::SCI_LINEFROMPOSITION, position));
    return {editor_.text(line).toStdString(), position - editor_.positionFromLineIndex(line, 0)};
}

void Assistance::showCompletions(bool asked) {
    constexpr int linesOfContext = 40;
    const auto [line, position] = lineAround(caret());
    const auto number = static_cast<int>(editor_.SendScintilla(Scintilla::SCI_LINEFROMPOSITION, caret()));
    std::string before;
    for (int earlier = std::max(0, number - linesOfContext); earlier < number; ++earlier) {
        before += editor_.text(earlier).toStdString();
    }
    const bool ofData = QStringList{"val", "map", "ev", "pal", "run", "view", "csv", "asc"}.contains(
        QFileInfo(editor_.path()).suffix().toLower());
    const Completion completion =
        ofData ? Completion()
               : complete(before + line.substr(0, position), line.substr(position), symbolsAt(caret()), asked);
    editor_.cancelList();
    constexpr int longestDescription = 72;

    QStringList list;
    for (std::size_t i = 0; i < completion.words.size(); ++i) {
        const QString text = QString::fromStdString(completion.descriptions[i]).simplified();
        const auto width = static_cast<int>(std::ranges::max(completion.words, {}, &std::string::size).size());
        list << QString::fromStdString(completion.words[i]).leftJustified(width + 2) +
                    (text.size() > longestDescription ? text.left(longestDescription - 1) + "…" : text);
    }
    if (!list.empty()) {
        editor_.SendScintilla(Scintilla::SCI_AUTOCSETSEPARATOR, '\n');
        editor_.SendScintilla(Scintilla::SCI_AUTOCSETTYPESEPARATOR, '\t');
        editor_.SendScintilla(Scintilla::SCI_AUTOCSHOW, completion.typed, list.join('\n').toUtf8().constData());
        editor_.SendScintilla(Scintilla::SCI_AUTOCSELECT, std::uintptr_t{0}, list.front().toUtf8().constData());
    }
}

/// Scintilla would insert the description too.
void Assistance::insertCompletion(const char* line, int start) {
    const std::string word(splitWords(line).front());
    editor_.cancelList();
    editor_.SendScintilla(Scintilla::SCI_SETSEL, start,
                          editor_.SendScintilla(Scintilla::SCI_WORDENDPOSITION, caret(), 1L));
    editor_.replaceSelectedText(QString::fromStdString(word));
}

std::optional<language::Symbol> Assistance::symbolAtCaret() const {
    const auto [line, position] = lineAround(caret());
    const Symbols symbols = symbolsAt(caret());
    const language::Symbol* symbol = definitionAt(line, position, symbols);
    return symbol != nullptr ? std::optional(*symbol) : std::nullopt;
}

void Assistance::goToDefinition() {
    if (const auto symbol = symbolAtCaret(); symbol && !symbol->location.file.empty()) {
        emit locationWanted(symbol->location);
        return;
    }
    const auto [line, position] = lineAround(caret());
    // Otherwise the word at the caret may be the name of a file.
    const std::size_t start = position == 0 ? 0 : line.find_last_of(" \t(:", position - 1) + 1;
    std::string name = line.substr(start, line.find_first_of(" \t\r\n)%", start) - start);
    name = placeAfter(std::string_view(line).substr(0, start)).key == "use" ? language::fileOfModule(name) : name;
    const QFileInfo file(QFileInfo(editor_.path()).dir(), QString::fromStdString(name));
    if (const EmbeddedFile* shipped = language::findShippedFile(name); file.isFile() || shipped != nullptr) {
        language::Location location;
        location.file = file.isFile() ? file.filePath().toStdString() : std::string(shipped->name);
        emit locationWanted(location);
    }
}

QString Assistance::nameAtCaret() const {
    const auto [line, position] = lineAround(caret());
    return QString::fromStdString(std::string(nameAt(line, position)));
}

QString Assistance::toolTipAt(long position) const {
    QString tip;
    for (const language::Diagnostic& diagnostic : editor_.diagnosticsAt(position)) {
        tip += "<p>" + QString::fromStdString(diagnostic.message).toHtmlEscaped() +
               (diagnostic.fix.title.empty() ? "" : tr("<br><i>Ctrl+. fixes this</i>")) + "</p>";
    }
    const auto [line, column] = lineAround(position);
    if (const Help help = helpAt(line, column, symbolsAt(position)); !help.title.empty()) {
        tip += QString(help.isCode ? "<b>%1</b><pre>%2</pre>" : "<b>%1</b><br>%2")
                   .arg(QString::fromStdString(help.title).toHtmlEscaped(),
                        QString::fromStdString(help.text).toHtmlEscaped());
    }
    return tip;
}

bool Assistance::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (const auto* hover = event->type() == QEvent::ToolTip ? dynamic_cast<QHelpEvent*>(event) : nullptr) {
        const long position =
            editor_.SendScintilla(Scintilla::SCI_CHARPOSITIONFROMPOINTCLOSE, hover->x(), static_cast<long>(hover->y()));
        QToolTip::showText(hover->globalPos(), position >= 0 ? toolTipAt(position) : QString(), &editor_);
        return true;
    }
    if (const auto* click = event->type() == QEvent::MouseButtonRelease ? dynamic_cast<QMouseEvent*>(event) : nullptr;
        click != nullptr && click->modifiers() == Qt::ControlModifier) {
        QMetaObject::invokeMethod(this, &Assistance::goToDefinition, Qt::QueuedConnection);
    }
    return false;
}

}  // namespace tessera::editor
