#pragma once

#include "engine/analysis/findings/findings.h"
#include "viz/charts/plot_data.h"

// Makes the charts of a study's findings.
namespace tessera::viz {

/// A study, and what it has found so far. Both are immutable.
struct ShownStudy {
    std::shared_ptr<const analysis::Study> study;
    std::shared_ptr<const analysis::Findings> findings;

    /// The columns of the table of runs that can be plotted: first the run's number and the variables, then the
    /// results.
    [[nodiscard]] std::size_t inputCount() const { return 1 + study->runs().variables().size(); }
    [[nodiscard]] std::size_t resultCount() const { return findings->runs.columns.size() - inputCount() - 1; }
    /// Such as `Peak discharge (m³/s)`.
    [[nodiscard]] QString titleOf(std::size_t column) const;
};

// In these functions, `result` is an index into the results, which begin with the measures. A chart without curves has
// nothing to show.

/// A chart with a dot for each run. A dot's number is the run's index.
PlotData chartOfRuns(const ShownStudy& shown, std::size_t input, std::size_t result);
/// The median of each scenario within its bands; of a fit, the best run beside the observations.
PlotData chartOverTime(const ShownStudy& shown, std::size_t result);
PlotData chartOfIndices(const ShownStudy& shown, std::size_t result);
/// Each mark's fitted value against its observed one.
PlotData chartOfMarks(const ShownStudy& shown);

}  // namespace tessera::viz
