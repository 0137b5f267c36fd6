#pragma once

#include <vector>

#include <Qsci/qsciscintilla.h>

#include "engine/base/text_encoding.h"
#include "engine/language/diagnostic.h"

namespace tessera::editor {

class ModelLexer;

/// One open file: its text, its name, and how it was encoded.
class CodeEditor final : public QsciScintilla {
    Q_OBJECT

public:
    explicit CodeEditor(QWidget* parent = nullptr);

    /// Absolute.
    [[nodiscard]] const QString& path() const { return path_; }
    /// False for a new file that was never saved.
    [[nodiscard]] bool isOnDisk() const { return onDisk_; }

    /// Both return why they failed, or nothing. Saving keeps the encoding and line ends, and is atomic.
    [[nodiscard]] QString load(const QString& path);
    [[nodiscard]] QString save(const QString& path);
    /// Starts a file that will be offered this name when it is saved.
    void startNew(const QString& path, const QString& text);

    /// Lines and columns count from 1.
    void goTo(int line, int column);
    /// Underlines those of the diagnostics that lie in this file.
    void showDiagnostics(const std::vector<language::Diagnostic>& diagnostics);

protected:
    void changeEvent(QEvent* event) override;

private:
    void applyTheme();
    void fitMargin();

    ModelLexer* lexer_;
    QString path_;
    bool onDisk_ = false;
    TextFormat format_;
};

/// The one spelling of a path by which open files are compared.
QString canonicalPath(const QString& path);

}  // namespace tessera::editor
