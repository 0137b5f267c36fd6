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

    /// Where lists are looked for.
    void setFolder(const QString& folder) { folder_ = folder; }
    /// Offers these beside the methods.
    void setParameters(const QStringList& names);
    /// Offers these as what the budget is of.
    void setMeasures(const QStringList& names);
    /// It is 1% unless the user has given another share. Throws SettingError.
    [[nodiscard]] analysis::Budget budget() const;
    /// The summed error to stay within, if the user has given a plain number in place of a share.
    [[nodiscard]] std::optional<double> summedBudget() const;
    /// The flags of one run on each line.
    [[nodiscard]] QString list() const;
    void setList(const QString& text);
    /// Adds runs after those that are listed, unless they are among them.
    void addToList(const QString& lines);
    [[nodiscard]] QString commonFlags() const;

    /// While there is a part done, the work can be cancelled. Below 0, its length is unknown.
    void showStatus(const QString& text, std::optional<double> done = {});

signals:
    /// The list or the common flags are others.
    void changed();
    /// With an empty list, that of suggestionWanted.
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
