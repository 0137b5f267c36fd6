#pragma once

#include <QWidget>

#include "engine/analysis/experiments/advice.h"

class QComboBox;
class QLabel;
class QLineEdit;

class QProgressBar;
class QPushButton;

namespace tessera::viz {

class RunList;

/// The form in which the user lists the runs to compare, or asks for a quantum that meets an error budget.
class ComparisonSetup final : public QWidget {
    Q_OBJECT

public:
    explicit ComparisonSetup(QWidget* parent = nullptr);

    /// Sets the folder in which files with lists of runs are looked for.
    void setFolder(const QString& folder) { folder_ = folder; }
    /// Offers the model's parameters beside the methods, as things that a run can vary.
    void setParameters(const QStringList& names);
    /// Offers the model's measures as quantities to which the error budget can apply.
    void setMeasures(const QStringList& names);
    /// The error budget, which is 1% unless the user has given another share. Throws SettingError.
    [[nodiscard]] analysis::Budget budget() const;
    /// The summed error to stay within, if the user has given a plain number in place of a share.
    [[nodiscard]] std::optional<double> summedBudget() const;
    /// The runs to compare, as text with the flags of one run on each line.
    [[nodiscard]] QString list() const;
    void setList(const QString& text);
    /// Adds runs after those that are listed, unless they are among them.
    void addToList(const QString& lines);
    [[nodiscard]] QString commonFlags() const;

    /// Shows a status text. `done` is the fraction of the work done, or negative if that is unknown. While it is given,
    /// the work can be cancelled.
    void showStatus(const QString& text, std::optional<double> done = {});

signals:
    /// The list of runs or the common flags have changed.
    void changed();
    /// The user wants to compare the listed runs. With an empty list, that means the runs that suggestionWanted would
    /// add.
    void compareWanted();
    void suggestionWanted();
    void quantumWanted();
    void budgetChanged();
    void cancelWanted();

private:
    void addRuns();
    void loadList();

    QComboBox* method_;
    QLineEdit* values_;
    RunList* list_;
    QLineEdit* common_;
    QLineEdit* budget_;
    QComboBox* judged_;
    QComboBox* goal_;
    QLabel* status_;
    QProgressBar* progress_;
    QPushButton* cancel_;
    QString folder_;
};

}  // namespace tessera::viz
