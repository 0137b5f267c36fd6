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

    /// The user's choices for the input, as a model would write them, such as `column "WS" unit "mph"`.
    [[nodiscard]] std::string words() const;
    /// Sets the columns, bands or variables that the user can choose from.
    void offer(const std::vector<std::string>& parts);
    /// Shows what the input gets from its file. `preview` is null if it gets nothing, or if the files give no model.
    void showPreview(const analysis::InputPreview* preview, bool hasModel);

private:
    QString withoutFile_;
    QLabel* picture_;
    QLabel* text_;
    QComboBox* part_;
    QLineEdit* unit_;
};

}  // namespace tessera::studio
