#pragma once

#include <QTableWidget>

#include "viz/comparison/compared_run.h"
#include "viz/figures/figure_panel.h"

namespace tessera::viz {

/// What each run of a comparison has cost and saved, and its error.
class ComparisonTable final : public QTableWidget {
    Q_OBJECT

public:
    /// A column for the error of each of the model's measures follows these.
    enum Column : std::uint8_t {
        Run,
        TimeSaved,
        OutputsSaved,
        ShareOfRange,
        Drift,
        Remark,
        Seconds,
        Outputs,
        MeanError,
        LargestError,
        SummedError,
        RelativeError,
        Messages
    };

    ComparisonTable();

    void setRuns(const std::vector<ComparedRun>& runs);
    /// Shows the row of one run in bold, or of none.
    void emphasize(std::optional<std::size_t> run);
    /// The indices of the selected runs.
    [[nodiscard]] std::vector<std::size_t> selectedRuns() const;
    /// All rows, in their order on screen, with the remarks beneath.
    [[nodiscard]] FigureBlock figure() const;

protected:
    void changeEvent(QEvent* event) override;

private:
    void showMeasures(const std::vector<ComparedRun>& runs);
    void fitColumns();
    void paintSamples();
};

}  // namespace tessera::viz
