#pragma once

#include "engine/recording/playback/frame.h"
#include "viz/comparison/compared_run.h"
#include "viz/figures/figure_panel.h"

class QComboBox;
class QLabel;

namespace tessera::viz {

class AdviceBar;
class ChartPanel;
class ComparisonSetup;
class ComparisonTable;
class TileGrid;

/// Shows several runs of a model side by side, above a table and charts of their cost and error.
class ComparisonPanel final : public FigurePanel {
    Q_OBJECT

public:
    explicit ComparisonPanel(QWidget* parent = nullptr);

    [[nodiscard]] ComparisonSetup& setup() const { return *setup_; }
    [[nodiscard]] TileGrid& tiles() const { return *tiles_; }
    /// The chart of the selected cell in each run.
    [[nodiscard]] ChartPanel& cellChart() const { return *cell_; }
    [[nodiscard]] std::vector<ChartPanel*> timeCharts() const { return {cell_, error_, outputs_}; }
    [[nodiscard]] AdviceBar& advice() const { return *advice_; }
    /// What the tiles are to show.
    [[nodiscard]] recording::Layer::Measure shown() const;

    /// Sets the runs to show. `header` is the header line of `tessera sweep`'s table.
    void setRuns(const std::vector<ComparedRun>& runs, const std::string& header, Time stop);
    void setOutdated(bool outdated);
    [[nodiscard]] bool isOutdated() const { return !outdated_->isHidden(); }

    [[nodiscard]] bool hasFigure() const override;
    [[nodiscard]] std::vector<FigureBlock> figure(bool steady) const override;
    [[nodiscard]] std::string csv() const override { return csv_; }

signals:
    void shownChanged();
    /// The indices of the runs that are selected in the table.
    void runsSelected(const std::vector<std::size_t>& runs);

private:
    void advise();

    ComparisonSetup* setup_;
    QComboBox* shown_;
    QLabel* hint_;
    TileGrid* tiles_;
    QWidget* results_;
    ComparisonTable* table_;
    AdviceBar* advice_;
    QWidget* outdated_;
    ChartPanel* cell_;
    ChartPanel* error_;
    ChartPanel* outputs_;
    ChartPanel* tradeOff_;
    std::vector<ComparedRun> runs_;
    std::string csv_;
};

}  // namespace tessera::viz
