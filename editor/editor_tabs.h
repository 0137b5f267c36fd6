#pragma once

#include <vector>

#include <QTabWidget>

#include "engine/language/source_loader.h"

class QFileSystemWatcher;

namespace tessera::editor {

class CodeEditor;

/// The open files, one a tab.
class EditorTabs final : public QTabWidget {
    Q_OBJECT

public:
    explicit EditorTabs(QWidget* parent = nullptr);

    /// Shows a file, opening it if need be. Null if it cannot be read, which the user is told.
    CodeEditor* open(const QString& path);
    CodeEditor* create(const QString& name, const QString& text);
    [[nodiscard]] CodeEditor* current() const;
    [[nodiscard]] std::vector<CodeEditor*> editors() const;

    /// These return false if the user cancelled or a file could not be written.
    bool save(CodeEditor* editor, bool askForName = false);
    bool closeTab(CodeEditor* editor);
    /// Asks what to do with each file that has unsaved changes.
    bool confirmDiscardingAll();

    [[nodiscard]] language::UnsavedTexts unsavedTexts() const;
    void showDiagnostics(const std::vector<language::Diagnostic>& diagnostics);
    void showLocation(const language::Location& location);

signals:
    /// The text of some file is no longer what it was, on screen or on disk.
    void edited();
    void renamed(const QString& from, const QString& to);
    void closed(const QString& path);

private:
    CodeEditor* add(CodeEditor* editor);
    void updateTitle(CodeEditor* editor);
    bool confirmDiscarding(CodeEditor* editor);
    void noticeChange(const QString& path);
    [[nodiscard]] CodeEditor* find(const QString& path) const;

    QFileSystemWatcher* watcher_;
    std::vector<language::Diagnostic> diagnostics_;
};

}  // namespace tessera::editor
