#pragma once

#include <QTableWidget>

#include "viz/comparison/compared_run.h"
#include "viz/figures/figure_panel.h"

namespace tessera::viz {

/// What each run of a comparison has cost and saved, and its error.
class ComparisonTable final : public QTableWidget {
    Q_OBJECT

public:
    enum Column : std::uint8_t {
        Run,
        Outputs,
        OutputsSaved,
        Seconds,
        TimeSaved,
        MeanError,
        LargestError,
        SummedError,
        RelativeError,
        Messages,
        Remark
    };

    ComparisonTable();

    void setRuns(const std::vector<ComparedRun>& runs);
    /// The indices of the selected runs.
    [[nodiscard]] std::vector<std::size_t> selectedRuns() const;
    /// All rows, in their order on screen, with the remarks beneath.
    [[nodiscard]] FigureBlock figure() const;

protected:
    void changeEvent(QEvent* event) override;

private:
    void paintSamples();
};

}  // namespace tessera::viz
