#pragma once

#include <Qsci/qscilexercustom.h>

#include "editor/highlighter.h"

class QPalette;

namespace tessera::editor {

/// Colours a model's text in the editor, by handing the highlighter's styles to QScintilla.
class ModelLexer final : public QsciLexerCustom {
public:
    using QsciLexerCustom::QsciLexerCustom;

    /// Chooses colours that suit a light or a dark palette.
    void applyTheme(const QPalette& palette, const QFont& font);
    void setNames(NameStyles names);

    [[nodiscard]] const char* language() const override { return "Cell-DEVS"; }
    [[nodiscard]] QString description(int style) const override;
    void styleText(int start, int end) override;

private:
    NameStyles names_;
};

}  // namespace tessera::editor
