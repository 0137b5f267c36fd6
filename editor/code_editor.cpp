#include "editor/code_editor.h"

#include <QApplication>
#include <QDir>
#include <QFileInfo>
#include <QFontDatabase>
#include <QIcon>
#include <QSaveFile>
#include <Qsci/qscicommand.h>
#include <Qsci/qscicommandset.h>

#include "editor/assistance.h"
#include "editor/model_lexer.h"
#include "editor/rule_margin.h"
#include "engine/language/shipped_files.h"
#include "engine/language/source_loader.h"

namespace tessera::editor {
namespace {

/// The numbers of the marker and of the indicator for each severity.
constexpr int warningMark = 8;
constexpr int errorMark = 9;

QFont codeFont() {
    QFont font = QFontDatabase::systemFont(QFontDatabase::FixedFont);
    // This font has no ligatures, which would show != as a sign that nobody can type.
    if (QFontDatabase::hasFamily("DejaVu Sans Mono")) {
        font.setFamily("DejaVu Sans Mono");
    }
    font.setPointSizeF(QApplication::font().pointSizeF());
    return font;
}

}  // namespace

QString canonicalPath(const QString& path) {
    return QDir::cleanPath(QFileInfo(path).absoluteFilePath());
}

CodeEditor::CodeEditor(QWidget* parent)
    : QsciScintilla(parent),
      lexer_(new ModelLexer(this)),
      assistance_(new Assistance(*this)),
      margin_(new RuleMargin(*this)) {
    setUtf8(true);
    setEolMode(EolUnix);
    setFrameShape(NoFrame);
    setTabWidth(4);
    setIndentationsUseTabs(false);
    setAutoIndent(true);
    setBraceMatching(SloppyBraceMatch);
    setCaretLineVisible(true);
    setCaretWidth(2);
    setScrollWidth(1);
    setScrollWidthTracking(true);
    setMarginLineNumbers(0, true);
    setMarginWidth(1, 16);
    setFolding(PlainFoldStyle, 3);
    SendScintilla(SCI_SETFOLDFLAGS, SC_FOLDFLAG_LINEAFTER_CONTRACTED);
    // These keys belong to the window's menus.
    for (const QKeyCombination key : {Qt::CTRL | Qt::Key_Slash, Qt::CTRL | Qt::Key_Backslash, Qt::CTRL | Qt::Key_L,
                                      Qt::ALT | Qt::Key_Home, Qt::ALT | Qt::Key_End}) {
        if (QsciCommand* command = standardCommands()->boundTo(key.toCombined())) {
            command->setKey(0);
        }
    }
    for (const int mark : {warningMark, errorMark}) {
        const QColor colour(mark == errorMark ? 0xE5484D : 0xD99100);
        indicatorDefine(SquiggleIndicator, mark);
        setIndicatorForegroundColor(colour, mark);
        markerDefine(QIcon(mark == errorMark ? ":/icons/error.svg" : ":/icons/warning.svg").pixmap(QSize(14, 14), 1),
                     mark);
    }
    applyTheme();
    connect(this, &QsciScintilla::linesChanged, this, &CodeEditor::fitMargin);
}

QString CodeEditor::load(const QString& path) {
    if (const EmbeddedFile* shipped = language::findShippedFile(path.section('/', -2).toStdString());
        shipped != nullptr && !QFileInfo::exists(path)) {
        startNew(path, QString::fromStdString(std::string(shipped->text)));
        setReadOnly(true);
        return {};
    }
    std::string failure;
    const std::string bytes = language::readBytes(path.toStdString(), failure);
    const DecodedText decoded = decodeText(bytes);
    if (!failure.empty() || decoded.text.find('\0') != std::string::npos) {
        return failure.empty() ? tr("it is not a text file") : QString::fromStdString(failure);
    }
    startNew(path, QString::fromStdString(decoded.text));
    format_ = decoded.format;
    onDisk_ = true;
    diskCopy_.remember(bytes);
    return {};
}

void CodeEditor::startNew(const QString& path, const QString& text) {
    path_ = canonicalPath(path);
    setText(text);
    setCursorPosition(0, 0);  // Newer versions of QScintilla leave the caret at the end.
    setModified(false);
}

QString CodeEditor::save(const QString& path) {
    const std::string bytes = encodeText(text().toStdString(), format_);
    QSaveFile file(path);
    if (!file.open(QIODevice::WriteOnly)) {
        return file.errorString();
    }
    // In Qt 6.4, commit() overlooks a failure of its own flush and would put a cut-off file in place, and flush()
    // forgets the cause.
    if (file.write(bytes.data(), static_cast<qint64>(bytes.size())) < 0 || !file.flush()) {
        return qt_error_string(errno);
    }
    if (!file.commit()) {
        return file.errorString();
    }
    path_ = canonicalPath(path);
    onDisk_ = true;
    diskCopy_.remember(bytes);
    setModified(false);
    setReadOnly(false);
    return {};
}

void CodeEditor::goTo(int line, int column) {
    ensureLineVisible(line - 1);
    setCursorPosition(line - 1, column - 1);
    SendScintilla(SCI_VERTICALCENTRECARET);
    setFocus();
}

void CodeEditor::showDiagnostics(const std::vector<language::Diagnostic>& diagnostics) {
    for (const int mark : {warningMark, errorMark}) {
        markerDeleteAll(mark);
        SendScintilla(SCI_SETINDICATORCURRENT, mark);
        SendScintilla(SCI_INDICATORCLEARRANGE, 0, length());
    }
    diagnostics_.clear();
    for (const language::Diagnostic& diagnostic : diagnostics) {
        const language::Location& at = diagnostic.location;
        if (!at.file.empty() && at.line <= lines() && canonicalPath(QString::fromStdString(at.file)) == path_) {
            const int mark = diagnostic.severity == language::Severity::Error ? errorMark : warningMark;
            diagnostics_.push_back(diagnostic);
            markerAdd(at.line - 1, mark);
            fillIndicatorRange(at.line - 1, at.column - 1, at.line - 1, at.column - 1 + at.length, mark);
        }
    }
}

std::vector<language::Diagnostic> CodeEditor::diagnosticsAt(long position, bool wholeLine) const {
    int line = 0;
    int column = 0;
    lineIndexFromPosition(static_cast<int>(position), &line, &column);
    std::vector<language::Diagnostic> found;
    std::ranges::copy_if(diagnostics_, std::back_inserter(found), [&](const language::Diagnostic& diagnostic) {
        const language::Location& at = diagnostic.location;
        return at.line == line + 1 && (wholeLine || (column + 1 >= at.column && column + 1 <= at.column + at.length));
    });
    return found;
}

bool CodeEditor::hasUnsavedText() const {
    return isModified() || (onDisk_ && !QFileInfo::exists(path_));
}

void CodeEditor::replaceText(const QString& replacement) {
    const QByteArray before = text().toUtf8();
    const QByteArray after = replacement.toUtf8();
    if (before == after) {
        return;
    }
    const qsizetype head = std::ranges::mismatch(before, after).in1 - before.begin();
    const qsizetype tail = std::min<qsizetype>(
        std::mismatch(before.rbegin(), before.rend(), after.rbegin(), after.rend()).first - before.rbegin(),
        std::min(before.size(), after.size()) - head);
    const QByteArray inserted = after.mid(head, after.size() - tail - head);
    SendScintilla(SCI_SETTARGETRANGE, head, static_cast<long>(before.size() - tail));
    SendScintilla(SCI_REPLACETARGET, inserted.size(), inserted.constData());
}

void CodeEditor::toggleComment() {
    const auto lineAt = [this](long position) {
        return static_cast<int>(SendScintilla(SCI_LINEFROMPOSITION, position));
    };
    const long start = SendScintilla(SCI_GETSELECTIONSTART);
    const int first = lineAt(start);
    const int last = lineAt(std::max(start, SendScintilla(SCI_GETSELECTIONEND) - 1));
    bool commented = true;
    for (int line = first; line <= last; ++line) {
        commented = commented && (text(line).trimmed().isEmpty() || text(line).trimmed().startsWith('%'));
    }
    beginUndoAction();
    for (int line = first; line <= last; ++line) {
        const QString content = text(line).trimmed();
        if (commented && !content.isEmpty()) {
            SendScintilla(SCI_DELETERANGE, SendScintilla(SCI_GETLINEINDENTPOSITION, line),
                          content.startsWith("% ") ? 2L : 1L);
        } else if (!content.isEmpty()) {
            // Unlike insertAt, this keeps the selection.
            const long at = positionFromLineIndex(line, 0);
            SendScintilla(SCI_SETTARGETRANGE, at, at);
            SendScintilla(SCI_REPLACETARGET, std::uintptr_t{2}, "% ");
        }
    }
    endUndoAction();
}

void CodeEditor::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::StyleChange) {
        applyTheme();
    }
    QsciScintilla::changeEvent(event);
}

void CodeEditor::applyTheme() {
    const QPalette colours = QApplication::palette();
    QColor selection = colours.color(QPalette::Highlight);
    selection.setAlpha(70);
    lexer_->applyTheme(colours, codeFont());
    setLexer(lexer_);
    setMarginsFont(codeFont());
    setMarginsBackgroundColor(colours.color(QPalette::Base));
    setMarginsForegroundColor(colours.color(QPalette::PlaceholderText));
    setCaretForegroundColor(colours.color(QPalette::Text));
    setCaretLineBackgroundColor(colours.color(QPalette::AlternateBase));
    setSelectionBackgroundColor(selection);
    resetSelectionForegroundColor();
    setMatchedBraceBackgroundColor(colours.color(QPalette::Mid));
    setMatchedBraceForegroundColor(colours.color(QPalette::Text));
    setUnmatchedBraceBackgroundColor(colours.color(QPalette::Base));
    setFoldMarginColors(colours.color(QPalette::Base), colours.color(QPalette::Base));
    for (const auto& [marker, shape] :
         {std::pair{SC_MARKNUM_FOLDER, SC_MARK_ARROW}, {SC_MARKNUM_FOLDEROPEN, SC_MARK_ARROWDOWN}}) {
        SendScintilla(SCI_MARKERDEFINE, marker, static_cast<long>(shape));
        SendScintilla(SCI_MARKERSETFORE, marker, colours.color(QPalette::Base));
        SendScintilla(SCI_MARKERSETBACK, marker,
                      colours.color(marker == SC_MARKNUM_FOLDER ? QPalette::Text : QPalette::Mid));
    }
    margin_->applyTheme();
    fitMargin();
}

void CodeEditor::fitMargin() {
    setMarginWidth(0, QString::number(std::max(lines(), 99)) + "00");
}

}  // namespace tessera::editor
