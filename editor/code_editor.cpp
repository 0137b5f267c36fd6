#include "editor/code_editor.h"

#include <QApplication>
#include <QDir>
#include <QFileInfo>
#include <QFontDatabase>
#include <QSaveFile>

#include "editor/model_lexer.h"
#include "engine/language/source_loader.h"

namespace tessera::editor {
namespace {

/// The numbers of the marker and of the indicator for each severity.
constexpr int warningMark = 8;
constexpr int errorMark = 9;

QFont codeFont() {
    QFont font = QFontDatabase::systemFont(QFontDatabase::FixedFont);
    if (QFontDatabase::hasFamily("JetBrains Mono")) {
        font.setFamily("JetBrains Mono");
    }
    font.setPointSizeF(QApplication::font().pointSizeF());
    return font;
}

}  // namespace

QString canonicalPath(const QString& path) {
    return QDir::cleanPath(QFileInfo(path).absoluteFilePath());
}

CodeEditor::CodeEditor(QWidget* parent) : QsciScintilla(parent), lexer_(new ModelLexer(this)) {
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
    setMarginWidth(1, 14);
    for (const int mark : {warningMark, errorMark}) {
        const QColor colour(mark == errorMark ? 0xE5484D : 0xD99100);
        indicatorDefine(SquiggleIndicator, mark);
        setIndicatorForegroundColor(colour, mark);
        markerDefine(Circle, mark);
        setMarkerBackgroundColor(colour, mark);
        setMarkerForegroundColor(colour, mark);
    }
    applyTheme();
    connect(this, &QsciScintilla::linesChanged, this, &CodeEditor::fitMargin);
}

QString CodeEditor::load(const QString& path) {
    std::string failure;
    const DecodedText decoded = decodeText(language::readBytes(path.toStdString(), failure));
    if (!failure.empty() || decoded.text.find('\0') != std::string::npos) {
        return failure.empty() ? tr("it is not a text file") : QString::fromStdString(failure);
    }
    startNew(path, QString::fromStdString(decoded.text));
    format_ = decoded.format;
    onDisk_ = true;
    return {};
}

void CodeEditor::startNew(const QString& path, const QString& text) {
    path_ = canonicalPath(path);
    setText(text);
    setModified(false);
}

QString CodeEditor::save(const QString& path) {
    const std::string bytes = encodeText(text().toStdString(), format_);
    QSaveFile file(path);
    if (!file.open(QIODevice::WriteOnly) || file.write(bytes.data(), static_cast<qint64>(bytes.size())) < 0 ||
        !file.commit()) {
        return file.errorString();
    }
    path_ = canonicalPath(path);
    onDisk_ = true;
    setModified(false);
    return {};
}

void CodeEditor::goTo(int line, int column) {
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
    for (const language::Diagnostic& diagnostic : diagnostics) {
        const language::Location& at = diagnostic.location;
        if (at.line <= lines() && canonicalPath(QString::fromStdString(at.file)) == path_) {
            const int mark = diagnostic.severity == language::Severity::Error ? errorMark : warningMark;
            markerAdd(at.line - 1, mark);
            fillIndicatorRange(at.line - 1, at.column - 1, at.line - 1, at.column - 1 + at.length, mark);
        }
    }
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
    fitMargin();
}

void CodeEditor::fitMargin() {
    setMarginWidth(0, QString::number(std::max(lines(), 99)) + "00");
}

}  // namespace tessera::editor
