#pragma once

#include <QTreeWidget>

#include "engine/analysis/debugging/explanation.h"

namespace tessera::viz {

/// Shows why a cell has its value, as a tree of its rules and their parts, or a hint in its place.
class InspectorView final : public QTreeWidget {
    Q_OBJECT

public:
    InspectorView();

    void setExplanation(std::shared_ptr<const analysis::Explanation> explanation);
    /// The explanation on screen; null while a hint is shown.
    [[nodiscard]] const analysis::Explanation* explanation() const { return explanation_.get(); }
    void showHint(const QString& text);

signals:
    void locationActivated(const tessera::language::Location& location);
    void causeActivated(const tessera::analysis::Question& question);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    std::shared_ptr<const analysis::Explanation> explanation_;
    QString hint_;
};

}  // namespace tessera::viz
