#pragma once

#include <memory>
#include <optional>

#include <QObject>

#include "editor/assistant.h"

namespace tessera::editor {

class CodeEditor;

/// Gives one editor completion, hover help and the way to definitions.
class Assistance final : public QObject {
    Q_OBJECT

public:
    explicit Assistance(CodeEditor& editor);

    void setSymbols(std::shared_ptr<const Symbols> symbols);
    void showCompletions(bool asked);
    void goToDefinition();
    [[nodiscard]] QString nameAtCaret() const;
    [[nodiscard]] std::optional<language::Symbol> symbolAtCaret() const;
    [[nodiscard]] const Symbols& symbols() const { return *symbols_; }

signals:
    void locationWanted(const tessera::language::Location& location);
    /// The caret has moved onto a reference to a neighbour. The text is empty once the caret has left it.
    void caretOnNeighbour(const QString& neighbour);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// The line of a position in the text, and the position in that line.
    [[nodiscard]] std::pair<std::string, std::size_t> lineAround(long position) const;
    void insertCompletion(const char* line, int start);
    [[nodiscard]] long caret() const;
    [[nodiscard]] Symbols symbolsAt(long position) const;
    [[nodiscard]] QString toolTipAt(long position) const;

    CodeEditor& editor_;
    std::shared_ptr<const Symbols> symbols_ = std::make_shared<Symbols>();
};

}  // namespace tessera::editor
