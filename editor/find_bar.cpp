#include "editor/find_bar.h"

#include <QBoxLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>

#include "editor/code_editor.h"

namespace tessera::editor {

using Scintilla = QsciScintillaBase;

FindBar::FindBar(std::function<CodeEditor*()> current)
    : current_(std::move(current)),
      wanted_(new QLineEdit),
      replacement_(new QLineEdit),
      replaceRow_(new QWidget),
      status_(new QLabel) {
    auto* column = new QVBoxLayout(this);
    auto* finding = new QHBoxLayout;
    auto* replacing = new QHBoxLayout(replaceRow_);
    column->setContentsMargins(8, 4, 8, 4);
    column->addLayout(finding);
    column->addWidget(replaceRow_);
    replacing->setContentsMargins({});
    finding->setSpacing(2);
    const auto addButton = [this](QBoxLayout* row, const QString& name, const QString& text, const QString& tip,
                                  const std::function<void()>& action) {
        auto* button = new QToolButton;
        button->setObjectName(name);
        button->setText(text);
        button->setToolTip(tip);
        row->addWidget(button);
        connect(button, &QToolButton::clicked, this, action);
        return button;
    };
    const auto searchHere = [this] { search(current_()->SendScintilla(Scintilla::SCI_GETSELECTIONSTART), true); };

    wanted_->setObjectName("wanted");
    wanted_->setPlaceholderText(tr("Find"));
    status_->setObjectName("findStatus");
    status_->setProperty("muted", true);
    finding->addWidget(wanted_, 1);
    finding->addWidget(status_);
    matchCase_ = addButton(finding, "matchCase", "Aa", tr("Match the letter case"), searchHere);
    wholeWords_ = addButton(finding, "wholeWords", tr("Word"), tr("Find whole words only"), searchHere);
    pattern_ = addButton(finding, "pattern", ".*",
                         tr("Find a regular expression; \\1 in the replacement is its first group"), searchHere);
    for (QToolButton* option : {matchCase_, wholeWords_, pattern_}) {
        option->setCheckable(true);
    }
    addButton(finding, "matchBefore", "↑", tr("Previous (Shift+F3)"), [this] { findNext(false); });
    addButton(finding, "matchAfter", "↓", tr("Next (F3)"), [this] { findNext(true); });
    addButton(finding, "closeFind", "×", tr("Close (Esc)"), [this] { hide(); });
    replacement_->setObjectName("replacement");
    replacement_->setPlaceholderText(tr("Replace with"));
    replacing->addWidget(replacement_, 1);
    addButton(replacing, "replaceOne", tr("Replace"), tr("Replace this match, and find the next"),
              [this] { replaceOne(); });
    addButton(replacing, "replaceAll", tr("All"), tr("Replace every match in this file"), [this] { replaceAll(); });
    connect(wanted_, &QLineEdit::textEdited, this, searchHere);
    hide();
}

void FindBar::open(bool replacing) {
    if (const QString selected = current_()->selectedText(); !selected.isEmpty() && !selected.contains('\n')) {
        wanted_->setText(selected);
    }
    replaceRow_->setVisible(replacing);
    show();
    wanted_->setFocus();
    wanted_->selectAll();
}

void FindBar::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape) {
        hide();
        current_()->setFocus();
    } else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        replacement_->hasFocus() ? replaceOne() : findNext(!event->modifiers().testFlag(Qt::ShiftModifier));
    }
}

void FindBar::report(const QString& text) {
    status_->setText(text);
}

bool FindBar::search(long from, bool forwards, bool wrap) {
    int line = 0;
    int column = 0;
    current_()->lineIndexFromPosition(static_cast<int>(from), &line, &column);
    const bool found = current_()->findFirst(wanted_->text(), pattern_->isChecked(), matchCase_->isChecked(),
                                             wholeWords_->isChecked(), wrap, forwards, line, column, true, true);
    report(found || wanted_->text().isEmpty() ? "" : tr("No match"));
    return found;
}

void FindBar::findNext(bool forwards) {
    search(current_()->SendScintilla(forwards ? Scintilla::SCI_GETSELECTIONEND : Scintilla::SCI_GETSELECTIONSTART),
           forwards);
}

void FindBar::replaceOne() {
    const long start = current_()->SendScintilla(Scintilla::SCI_GETSELECTIONSTART);
    if (search(start, true) && current_()->SendScintilla(Scintilla::SCI_GETSELECTIONSTART) == start) {
        current_()->replace(replacement_->text());
        findNext(true);
    }
}

void FindBar::replaceAll() {
    CodeEditor& editor = *current_();
    int count = 0;
    editor.beginUndoAction();
    for (long from = 0; from <= editor.length() && search(from, true, false); ++count) {
        // A pattern may match an empty text, and would do so again in the same place.
        const bool empty = !editor.hasSelectedText();
        editor.replace(replacement_->text());
        const long end = editor.SendScintilla(Scintilla::SCI_GETSELECTIONEND);
        from = empty ? std::max(end + 1, editor.SendScintilla(Scintilla::SCI_POSITIONAFTER, end)) : end;
    }
    editor.endUndoAction();
    report(tr("%1 replaced").arg(count));
}

}  // namespace tessera::editor
