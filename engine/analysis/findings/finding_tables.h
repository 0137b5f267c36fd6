#pragma once

#include "engine/analysis/findings/study_results.h"
#include "engine/analysis/findings/table.h"

// Makes the tables of Findings. docs/studies.md lists their columns.
namespace tessera::analysis {

Table tableOfRuns(const StudyResults& results);
/// The summary table. Each scenario after the first also has the mean difference between its runs and the matching runs
/// of the first scenario.
Table tableOfSummary(const StudyResults& results, std::vector<std::string>& warnings);
Table tableOfSeries(const StudyResults& results);
/// The table of sensitivity indices. `measureOf(run, measure)` gives a measure of one of the first `count` runs, or `?`
/// if that run has failed.
Table indicesOf(const Study& study, std::size_t count, const std::function<double(std::size_t, std::size_t)>& measureOf,
                std::vector<std::string>& warnings);

Table tableOfBest(const Study& study, const Fit& fit);
/// These two tables need a fit whose best run has values, so that `fit.taken` is not empty.
Table tableOfFit(const Observed& observed, const Fit& fit);
Table tableOfFittedSeries(const Study& study, const Fit& fit);

}  // namespace tessera::analysis
