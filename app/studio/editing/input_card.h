#pragma once

#include <functional>

#include <QWidget>

#include "engine/analysis/landscapes/new_model.h"

class QComboBox;
class QLabel;
class QLineEdit;

namespace tessera::studio {

/// Shows what one input of a new model gets from its file, and lets the user name another column or unit.
class InputCard final : public QWidget {
public:
    InputCard(const analysis::Starter::Ask& ask, const std::function<void()>& changed);

    /// What the user has said of the input, such as `column "WS" unit "mph"`.
    [[nodiscard]] std::string words() const;
    /// The columns, bands or variables to choose from.
    void offer(const std::vector<std::string>& parts);
    /// Null if the input gets nothing from a file, or if the files give no model.
    void showPreview(const analysis::InputPreview* preview, bool hasModel);

private:
    QString withoutFile_;
    QLabel* picture_;
    QLabel* text_;
    QComboBox* part_;
    QLineEdit* unit_;
};

}  // namespace tessera::studio
