#pragma once

#include "viz/figures/figure_panel.h"
#include "viz/studies/study_charts.h"

class QComboBox;
class QLabel;
class QProgressBar;
class QPushButton;
class QTabWidget;

namespace tessera::viz {

class ChartPanel;
class StudyForm;
class StudyMaps;
class TablePanel;

/// The form of a study beside its findings, which fill in as its runs finish. Its figure is that of the tab in front.
class StudyPanel final : public FigurePanel {
    Q_OBJECT

public:
    StudyPanel();

    [[nodiscard]] StudyForm& form() const { return *form_; }
    /// The names of the model's studies, and that of the one in the form.
    void setNames(const QStringList& names, const QString& chosen);
    [[nodiscard]] QString name() const;
    /// Sets the study to show. Both members of `shown` are null if there are no findings.
    void setStudy(const ShownStudy& shown);
    /// Shows a status text. `done` is given while a study is under way: the fraction done, or negative if that is
    /// unknown.
    void showStatus(const QString& text, std::optional<double> done = {});
    void setOutdated(bool outdated);

    [[nodiscard]] bool hasFigure() const override;
    [[nodiscard]] std::vector<FigureBlock> figure(bool steady) const override;
    [[nodiscard]] std::string csv() const override;

signals:
    void nameChosen();
    void runWanted();
    void pauseToggled(bool paused);
    void cancelWanted();
    /// The user has clicked a run. `run` is its index in the table.
    void runClicked(int run);
    void fitWanted();

private:
    QWidget* makeSide();
    void showTabs();
    void showBest();
    [[nodiscard]] const FigurePanel& front() const;

    ShownStudy shown_;
    StudyForm* form_;
    QComboBox* name_;
    QPushButton* run_;
    QPushButton* pause_;
    QPushButton* cancel_;
    QProgressBar* progress_;
    QLabel* status_;

    QLabel* hint_;
    QWidget* outdated_;
    QLabel* best_;
    QWidget* bestBar_;
    QComboBox* result_;
    QComboBox* input_;
    QTabWidget* tabs_;
    ChartPanel* overTime_;
    ChartPanel* dots_;
    ChartPanel* indices_;
    ChartPanel* marks_;
    StudyMaps* maps_;
    TablePanel* summary_;
    TablePanel* table_;
    /// The user has turned to a tab, which then stays in front.
    bool hasChosenTab_ = false;
};

}  // namespace tessera::viz
