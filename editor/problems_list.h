#pragma once

#include <map>
#include <vector>

#include <QTreeWidget>

#include "engine/language/diagnostic.h"

namespace tessera::editor {

/// Lists errors and warnings, with their notes under them.
class ProblemsList final : public QTreeWidget {
    Q_OBJECT

public:
    explicit ProblemsList(QWidget* parent = nullptr);

    void setDiagnostics(const std::vector<language::Diagnostic>& diagnostics);
    /// Activates the problem after the current one, going round.
    void activateNext();

signals:
    void locationActivated(const tessera::language::Location& location);
    void fixWanted(const tessera::language::Diagnostic& diagnostic);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void fill(QTreeWidgetItem* item, const language::Location& location, const std::string& message);
    void activate(QTreeWidgetItem* item);

    std::vector<language::Location> locations_;
    /// The diagnostics that offer a fix, by their index in `locations_`.
    std::map<int, language::Diagnostic> fixable_;
};

}  // namespace tessera::editor
