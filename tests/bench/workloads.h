#pragma once

#include <functional>
#include <string>
#include <vector>

namespace tessera::bench {

/// A model in the working directory, and the hand-written program that does the same.
struct Workload {
    std::string name;
    std::string model;
    std::string flags;
    /// Gives the first plane of `out` at the end.
    std::function<std::vector<double>()> baseline;
    /// How far the two may differ in any cell.
    double tolerance = 0;
};

// Each writes its files. `side` is the number of rows, or of cells for the rod.
Workload heat(int side, int steps, const std::string& keys = "arithmetic : standard dialect : 4");
Workload life(int side, int steps);
Workload watershed(int side, int steps, double quantum);
Workload heart(int side, int steps);
Workload fire(int side, bool hexagonal);
/// With `oneHotCell`, most of the rod stays at rest.
Workload diffusion(int cells, int seconds, bool oneHotCell = false);

}  // namespace tessera::bench
