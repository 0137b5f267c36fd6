#pragma once

#include "engine/analysis/measures/selection.h"
#include "engine/recording/saved/run_source.h"

// Runs a random model with many seeds, and maps what becomes of each cell.
namespace tessera::analysis {

/// The seeds with which to run a model, and the cells whose final values to sum up.
struct EnsembleSettings {
    std::vector<std::uint64_t> seeds;
    Selection selection;
    int plane = 0;
    /// The range, with both ends included, for which the probability of a cell's final value is mapped.
    double least = 0;
    double greatest = std::numeric_limits<double>::infinity();
    unsigned threads = 0;
    /// If set, the ranks share the runs, and only the root gets maps.
    Peers* peers = nullptr;
};

/// The mean final value of each cell of a plane, and its probability of lying in a range, over the runs in which it
/// does not end as `?`.
struct EnsembleMaps {
    recording::SpaceInfo space;
    std::vector<double> mean;
    std::vector<double> probability;
    /// The report of the first run that has one, with the seed in each message.
    std::vector<language::Diagnostic> warnings{};
};

/// Runs a model to its stop time with each seed. The maps do not depend on the number of threads.
/// `goOn` is called from several threads, with the number of finished runs; if it returns false, there is no result.
std::optional<EnsembleMaps> runEnsemble(const recording::RunSource& source, const EnsembleSettings& settings,
                                        const std::function<bool(std::size_t)>& goOn);

}  // namespace tessera::analysis
