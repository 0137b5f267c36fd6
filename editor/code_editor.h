#pragma once

#include <vector>

#include <Qsci/qsciscintilla.h>

#include "editor/disk_copy.h"
#include "engine/base/text_encoding.h"
#include "engine/language/diagnostic.h"

namespace tessera::editor {

class Assistance;
class ModelLexer;
class RuleMargin;

/// The text editor of one open file, which also knows its name and how it was encoded.
class CodeEditor final : public QsciScintilla {
    Q_OBJECT

public:
    explicit CodeEditor(QWidget* parent = nullptr);

    /// The file's absolute path.
    [[nodiscard]] const QString& path() const { return path_; }
    /// False for a new file that was never saved.
    [[nodiscard]] bool isOnDisk() const { return onDisk_; }

    [[nodiscard]] DiskCopy& diskCopy() { return diskCopy_; }

    /// True if closing it would lose text.
    [[nodiscard]] bool hasUnsavedText() const;

    /// load() and save() return why they failed, or an empty string. Saving keeps the encoding and line ends, and is
    /// atomic.
    [[nodiscard]] QString load(const QString& path);
    [[nodiscard]] QString save(const QString& path);
    /// Starts a file that will be offered this name when it is saved.
    void startNew(const QString& path, const QString& text);

    /// Moves the caret. Lines and columns count from 1.
    void goTo(int line, int column);
    /// Underlines those of the diagnostics that lie in this file.
    void showDiagnostics(const std::vector<language::Diagnostic>& diagnostics);
    /// The diagnostics whose underline covers a position or, with `wholeLine`, lies on its line.
    [[nodiscard]] std::vector<language::Diagnostic> diagnosticsAt(long position, bool wholeLine = false) const;

    /// Replaces the whole text by changing only the part that differs, as one step to undo.
    void replaceText(const QString& replacement);
    /// Comments or uncomments the selected lines, or the caret's line.
    void toggleComment();

    [[nodiscard]] Assistance& assistance() const { return *assistance_; }
    [[nodiscard]] RuleMargin& ruleMargin() const { return *margin_; }

protected:
    void changeEvent(QEvent* event) override;

private:
    void applyTheme();
    void fitMargin();

    ModelLexer* lexer_;
    Assistance* assistance_;
    RuleMargin* margin_;
    std::vector<language::Diagnostic> diagnostics_;
    QString path_;
    bool onDisk_ = false;
    TextFormat format_;
    DiskCopy diskCopy_;
};

/// The one spelling of a path by which open files are compared.
QString canonicalPath(const QString& path);

}  // namespace tessera::editor
