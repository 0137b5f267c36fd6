#pragma once

#include <vector>

// What a programmer would write by hand for each workload.
namespace tessera::bench {

/// Five-point heat on a wrapped square grid, for `steps` steps.
void heatLoop(std::vector<double>& cells, int side, int steps);

}  // namespace tessera::bench
