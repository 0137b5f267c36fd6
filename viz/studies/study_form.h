#pragma once

#include <QDir>
#include <QMap>
#include <QWidget>

#include "engine/language/parameters.h"

class QComboBox;
class QFormLayout;
class QLineEdit;
class QPlainTextEdit;
class QPushButton;
class QToolButton;
class QTreeWidget;

namespace tessera::viz {

/// Shows the text of a study's file as a form. The lines that it has no control for are edited as text.
class StudyForm final : public QWidget {
    Q_OBJECT

public:
    /// What a model has that a study can name.
    struct Offer {
        language::Parameters parameters{};
        /// The names of the parameters as the model spells them, keyed by their lower-case form.
        QMap<QString, QString> spellings{};
        QStringList files{};
        QStringList ports{};
        QDir folder{};
    };

    StudyForm();

    void setOffer(Offer offer);
    void setText(const QString& text);
    /// The study's text. Until the user changes something, this is exactly the text that was set.
    [[nodiscard]] QString text() const;
    /// Adds a line for a key that the study does not have yet, unless the value is empty.
    void suggest(const QString& key, const QString& value);
    void addLine(const QString& line);

signals:
    void changed();
    /// The user wants a scenario with the settings of the run on screen.
    void scenarioWanted();

private:
    /// The entries of the list of questions, in their order.
    enum class Question : std::uint8_t { WhatIf, HowSure, Screening, Shares, Fit };

    [[nodiscard]] Question question() const;
    [[nodiscard]] QString composed() const;
    /// Puts a line of the study into the form's controls. Returns false if it has no control and is left as text.
    bool takeLine(const QString& key, const QString& value);
    void listFactors();
    void showRows();
    void suitValues();
    [[nodiscard]] QString usualValues(const QString& name) const;
    void chooseForRow();
    void offerScenarios();

    Offer offer_;
    QComboBox* question_;
    QTreeWidget* factors_;
    QPushButton* choose_;
    QToolButton* scenarios_;
    QLineEdit* samples_;
    QLineEdit* seeds_;
    QLineEdit* until_;
    QComboBox* map_;
    QLineEdit* observed_;
    QComboBox* score_;
    QPlainTextEdit* more_;
    QFormLayout* rows_;
    /// The text that was set, and what the form would have made of it then.
    QString given_;
    QString composedOfGiven_;
};

}  // namespace tessera::viz
