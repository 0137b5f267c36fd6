#pragma once

#include <functional>
#include <map>

#include <QWidget>

#include "engine/analysis/landscapes/new_model.h"

class QFormLayout;
class QLineEdit;

namespace tessera::studio {

class InputCard;

/// Adds a field with a button that lets the user choose a file or a folder, if `browse` is given.
QLineEdit* addPathRow(QFormLayout& form, const QString& name, const QString& label, const QString& help,
                      const std::function<QString(const QString& start)>& browse);

/// The files and the place that one starter asks for, with a card for each input under its file.
class LandscapeForm final : public QWidget {
public:
    /// The columns, bands or variables of each option's file.
    using Parts = std::map<std::string, std::vector<std::string>>;

    LandscapeForm(analysis::Starter starter, const std::function<void()>& changed);

    [[nodiscard]] const analysis::Starter& starter() const { return starter_; }
    [[nodiscard]] analysis::NewModelRequest request() const;
    /// Shows the model that the files would give. `draft` is null if they give none.
    void showDraft(const analysis::ModelDraft* draft, const Parts& parts);

private:
    analysis::Starter starter_;
    std::map<std::string, QLineEdit*> files_;
    /// The card of each input, by the input's name.
    std::map<std::string, InputCard*> cards_;
    std::map<std::string, QLineEdit*> numbers_;
    QLineEdit* place_ = nullptr;
};

}  // namespace tessera::studio
