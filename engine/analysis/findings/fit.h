#pragma once

#include "engine/analysis/statistics/sensitivity.h"
#include "engine/analysis/studies/study.h"
#include "engine/analysis/workers/workers.h"

namespace tessera::analysis {

/// The values of the parameters that fit a study's observations best, and how sure they are.
struct Fit {
    /// The best value of each sampled factor; empty if every run has failed. The intervals are `?` for the score of an
    /// area, which has no residuals to go by.
    std::vector<Estimate> values{};
    double score = undefined;
    /// The series or the plane of the run with the best values; with several seeds, the mean of their runs.
    std::vector<double> taken{};
    std::vector<std::string> warnings{};

    /// The score of each set of values that has been tried, or `?` if a run has failed.
    using Tried = std::map<std::vector<double>, double>;
    /// Makes the fit, with a few more runs around the best point that was tried. Returns nothing if it is stopped.
    static std::optional<Fit> around(const Study& study, const Tried& tried, Workers& workers,
                                     const Workers::GoOn& goOn);

    void transfer(StateArchive& archive);
};

/// The values of the sampled factors at a point of the unit cube.
std::vector<double> sampledValuesAt(const RunList& runs, const Search::Point& point);

}  // namespace tessera::analysis
