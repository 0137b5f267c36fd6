#pragma once

#include <QString>

#include "engine/analysis/experiments/trial.h"
#include "engine/recording/playback/series.h"

namespace tessera::viz {

/// One run of a comparison, with its error and outputs as far as they have been measured.
struct ComparedRun {
    static constexpr std::size_t mostSamples = 256;

    QString name;
    simulation::RunFlags flags{};
    /// The index of the run that it is measured against, which may be its own.
    std::size_t reference = 0;
    /// The number of the run's Ink.
    int ink = 0;
    std::optional<analysis::Trial> trial{};
    /// The run's line in `tessera sweep`'s table.
    std::string row{};
    recording::Series error{true, mostSamples};
    recording::Series outputs{true, mostSamples};
};

}  // namespace tessera::viz
