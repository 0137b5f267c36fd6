#pragma once

#include "engine/analysis/findings/study_results.h"
#include "engine/analysis/findings/table.h"

// Makes the tables of Findings. docs/studies.md lists their columns.
namespace tessera::analysis {

Table tableOfRuns(const StudyResults& results);
/// Each scenario after the first also has the mean of its runs' differences from their partners in the first.
Table tableOfSummary(const StudyResults& results, std::vector<std::string>& warnings);
Table tableOfSeries(const StudyResults& results);
/// The table of indices. `measureOf(run, measure)` gives a value of the first `count` runs, which is `?` if it has
/// failed.
Table indicesOf(const Study& study, std::size_t count, const std::function<double(std::size_t, std::size_t)>& measureOf,
                std::vector<std::string>& warnings);

Table tableOfBest(const Study& study, const Fit& fit);
/// These two need a fit that has a run.
Table tableOfFit(const Observed& observed, const Fit& fit);
Table tableOfFittedSeries(const Study& study, const Fit& fit);

}  // namespace tessera::analysis
