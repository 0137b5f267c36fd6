#include "editor/rule_margin.h"

#include <QApplication>

#include "editor/code_editor.h"

namespace tessera::editor {

namespace {

using Scintilla = QsciScintillaBase;

constexpr int countMargin = 2;
constexpr int breakpointMark = 10;
constexpr int inspectedMark = 11;
constexpr int firedStyle = 20;
constexpr int neverStyle = 21;

QString shortCount(std::uint64_t count) {
    constexpr std::uint64_t leastAbbreviated = 100'000;
    if (count < leastAbbreviated) {
        return count == 0 ? RuleMargin::tr("never") : QString::number(count);
    }
    const int thousands = std::min(static_cast<int>(std::log10(count)) / 3, 4);
    return QString::number(static_cast<double>(count) / std::pow(1000, thousands), 'g', 3) + " kMGT"[thousands];
}

}  // namespace

RuleMargin::RuleMargin(CodeEditor& editor) : QObject(&editor), editor_(editor) {
    editor.setMarginType(countMargin, QsciScintilla::TextMarginRightJustified);
    editor.setMarginWidth(countMargin, 0);
    editor.setMarginMarkerMask(countMargin, 0);
    editor.markerDefine(QsciScintilla::Circle, breakpointMark);
    editor.markerDefine(QsciScintilla::Background, inspectedMark);

    editor.setMarkerBackgroundColor(QColor(0xE5484D), breakpointMark);
    editor.setMarkerForegroundColor(QColor(0xE5484D), breakpointMark);

    editor.setMarginSensitivity(1, true);
    connect(&editor, &QsciScintilla::marginClicked, this,
            [this](int /*margin*/, int line) { toggleBreakpoint(line + 1); });
    connect(&editor, &QsciScintilla::linesChanged, this, &RuleMargin::breakpointsChanged);
}

void RuleMargin::applyTheme() {
    const QPalette colours = QApplication::palette();
    editor_.setMarkerBackgroundColor(QColor(colours.color(QPalette::Base).lightness() < 128 ? 0x22344D : 0xDFECFC),
                                     inspectedMark);
    for (const int style : {firedStyle, neverStyle}) {
        editor_.SendScintilla(Scintilla::SCI_STYLESETBACK, style, colours.color(QPalette::Base));
        editor_.SendScintilla(Scintilla::SCI_STYLESETFORE, style,
                              style == neverStyle ? QColor(0xD99100) : colours.color(QPalette::PlaceholderText));
    }
}

void RuleMargin::toggleBreakpoint(int line) {
    if ((editor_.markersAtLine(line - 1) & (1U << breakpointMark)) != 0) {
        editor_.markerDelete(line - 1, breakpointMark);
    } else {
        editor_.markerAdd(line - 1, breakpointMark);
        emit breakpointAdded();
    }
    emit breakpointsChanged();
}

void RuleMargin::clearBreakpoints() {
    editor_.markerDeleteAll(breakpointMark);
    emit breakpointsChanged();
}

std::vector<int> RuleMargin::breakpoints() const {
    std::vector<int> lines;
    for (int line = 0; (line = editor_.markerFindNext(line, 1U << breakpointMark) + 1) > 0;) {
        lines.push_back(line);
    }
    return lines;
}

void RuleMargin::showFirings(const std::map<int, std::uint64_t>& firings) {
    if (firings.empty() != shown_.empty()) {
        editor_.clearMarginText();
        editor_.setMarginWidth(countMargin, firings.empty() ? 0
                                                            : static_cast<int>(editor_.SendScintilla(
                                                                  Scintilla::SCI_TEXTWIDTH, firedStyle, "000000")));
    }
    for (const auto& [line, count] : firings) {
        if (const auto before = shown_.find(line); before == shown_.end() || before->second != count) {
            editor_.setMarginText(line - 1, shortCount(count), count == 0 ? neverStyle : firedStyle);
        }
    }
    shown_ = firings;
}

void RuleMargin::highlight(int line) {
    editor_.markerDeleteAll(inspectedMark);
    if (line > 0) {
        editor_.markerAdd(line - 1, inspectedMark);
        editor_.ensureLineVisible(line - 1);
        editor_.SendScintilla(Scintilla::SCI_SCROLLRANGE, editor_.positionFromLineIndex(line - 1, 0),
                              static_cast<long>(editor_.positionFromLineIndex(line - 1, 0)));
    }
}

}  // namespace tessera::editor
