#pragma once

#include <functional>
#include <string>
#include <vector>

#include "engine/simulation/core/run_context.h"

namespace tessera::bench {

/// A model in the working directory, and the hand-written program that does the same.
struct Workload {
    std::string name;
    std::string model;
    std::string flags;
    /// The hand-written program, which returns the first plane of `out` at the end.
    std::function<std::vector<double>()> baseline;
    /// How far the model and the hand-written program may differ in any cell.
    double tolerance = 0;
};

// Each of these functions writes its workload's files. `side` is the number of rows, or of cells for the rod.
Workload heat(int side, int steps, const std::string& keys = "arithmetic : standard dialect : 4");
Workload life(int side, int steps);
/// Models that the engine was not tuned for.
std::vector<Workload> untunedStencils();
Workload watershed(int side, int steps, double quantum);
Workload heart(int side, int steps);
Workload fire(int side, bool hexagonal);
Workload timedEpidemic(int side, int seconds);
/// With `oneHotCell`, most of the rod stays at rest.
Workload diffusion(int cells, int seconds, bool oneHotCell = false);

/// A copy of an example of the library, with keys that come first and so override its own. Gives its path.
std::string variantOf(const std::string& example, const std::string& keys);
/// Writes a model of one space in standard arithmetic, and gives its path.
std::string squareModel(const std::string& name, int side, const std::string& keys, const std::string& rules);
/// The first plane of `out` at the end of a run, the run's counts, and the time of its last round.
struct Ending {
    std::vector<double> values;
    simulation::Statistics statistics;
    Time lastRound;
};
/// Runs a model to its end. Throws if the model or its run has an error.
Ending endOf(const std::string& model, const std::string& flags);
/// Runs a workload to its end. Throws unless the cells end as those of the hand-written program do.
Ending checkedEndOf(const Workload& workload);

}  // namespace tessera::bench
