#pragma once

#include <vector>

#include <QPointer>
#include <QTabWidget>

#include "editor/assistant.h"
#include "engine/language/source_loader.h"

namespace tessera::editor {

class CodeEditor;

/// Opens, saves and closes the files being edited, one in each tab.
class EditorTabs final : public QTabWidget {
    Q_OBJECT

public:
    explicit EditorTabs(QWidget* parent = nullptr);

    /// Shows a file, opening it if need be. Null if it cannot be read, which the user is told.
    CodeEditor* open(const QString& path);
    CodeEditor* create(const QString& name, const QString& text);
    /// Opens a file without bringing it to the front. One that does not exist starts empty.
    CodeEditor* openBehind(const QString& path);
    /// From now on, saving `owner` saves `companion` too. If neither is on disk yet, the second is named after the
    /// first.
    void saveTogether(CodeEditor* owner, CodeEditor* companion) { companions_[owner] = companion; }
    /// The editor of a file, or null if the file is not open.
    [[nodiscard]] CodeEditor* find(const QString& path) const;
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
    void setSymbols(std::shared_ptr<const Symbols> symbols);

signals:
    /// The text of some file is no longer what it was, on screen or on disk.
    void edited();
    void renamed(const QString& from, const QString& to);
    void closed(const QString& path);
    void saved(const QString& path);
    void added(tessera::editor::CodeEditor* editor);

private:
    CodeEditor* add(CodeEditor* editor);
    void updateTitle(CodeEditor* editor);
    bool confirmDiscarding(CodeEditor* editor);
    void noticeChanges();
    CodeEditor* load(const QString& path);
    bool write(CodeEditor* editor, const QString& path);

    std::vector<language::Diagnostic> diagnostics_;
    std::shared_ptr<const Symbols> symbols_ = std::make_shared<Symbols>();
    std::map<const CodeEditor*, QPointer<CodeEditor>> companions_;
};

}  // namespace tessera::editor
