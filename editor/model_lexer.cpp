#include "editor/model_lexer.h"

#include <array>

#include <QPalette>
#include <Qsci/qsciscintilla.h>

namespace tessera::editor {
namespace {

/// The name of a highlighting style, and its colour in each theme.
struct Look {
    const char* name;
    QRgb onLight;
    QRgb onDark;
};

constexpr std::array<Look, styleCount> looks{{
    {"Plain", 0x23272F, 0xD9DDE4},
    {"Comment", 0x737B87, 0x858D9A},
    {"Section", 0xB8480F, 0xF5A25D},
    {"Key", 0x1F5FBF, 0x7DB1F5},
    {"Keyword", 0xA3278F, 0xE28BD6},
    {"Function", 0x6B45C9, 0xB6A1F7},
    {"Number", 0x1A7A3C, 0x8FD19E},
    {"Cell", 0x0B7583, 0x5FCAD6},
    {"Variable", 0x8F6200, 0xE5C36B},
    {"Directive", 0xBA2D4B, 0xF28B9F},
}};

/// Sections and macros fold.
long foldLevel(const QsciScintilla& view, int line) {
    constexpr long outside = QsciScintilla::SC_FOLDLEVELBASE;
    const QString text = view.text(line).trimmed();
    if ((text.size() > 1 && text[0] == '[' && text[1].isLetter()) ||
        text.startsWith("#beginmacro", Qt::CaseInsensitive)) {
        return outside | QsciScintilla::SC_FOLDLEVELHEADERFLAG;
    }
    const bool follows = line > 0 && view.SendScintilla(QsciScintilla::SCI_GETFOLDLEVEL, line - 1) != outside &&
                         !view.text(line - 1).trimmed().startsWith("#endmacro", Qt::CaseInsensitive);
    return outside + (follows ? 1 : 0);
}

}  // namespace

void ModelLexer::applyTheme(const QPalette& palette, const QFont& font) {
    const QColor paper = palette.color(QPalette::Base);
    setDefaultPaper(paper);
    setDefaultColor(palette.color(QPalette::Text));
    setDefaultFont(font);
    for (int style = 0; style < styleCount; ++style) {
        QFont styled = font;
        styled.setBold(style == static_cast<int>(Style::Section));
        setFont(styled, style);
        setPaper(paper, style);
        setColor(QColor(paper.lightness() < 128 ? looks[style].onDark : looks[style].onLight), style);
    }
}

void ModelLexer::setNames(NameStyles names) {
    if (names != names_) {
        names_ = std::move(names);
        // This makes the editor restyle the visible text from the start.
        startStyling(0);
        editor()->viewport()->update();
    }
}

QString ModelLexer::description(int style) const {
    return style >= 0 && style < styleCount ? looks[style].name : "";
}

void ModelLexer::styleText(int start, int end) {
    QsciScintilla& view = *editor();
    const auto lineAt = [&](int position) {
        return static_cast<int>(view.SendScintilla(QsciScintilla::SCI_LINEFROMPOSITION, position));
    };
    for (int line = lineAt(start), last = lineAt(end); line <= last; ++line) {
        const QByteArray text = view.text(line).toUtf8();
        const std::vector<Style> styles =
            highlightLine({text.constData(), static_cast<std::size_t>(text.size())}, names_);
        startStyling(view.positionFromLineIndex(line, 0));
        view.SendScintilla(QsciScintilla::SCI_SETSTYLINGEX, styles.size(),
                           reinterpret_cast<const char*>(styles.data()));
        view.SendScintilla(QsciScintilla::SCI_SETFOLDLEVEL, line, foldLevel(view, line));
    }
}

}  // namespace tessera::editor
