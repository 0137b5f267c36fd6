#pragma once

#include <string>
#include <vector>

#include "engine/base/time.h"

namespace tessera::simulation {

/// What a cell keeps besides its ports and variables, for a debugger to show.
struct Holdings {
    struct Pending {
        Time due;
        std::size_t port = 0;
        double value = 0;
    };

    /// The cell's pending outputs, in order of time.
    std::vector<Pending> pending;
    /// The state that the quantizer or the integrator keeps for the cell, as names and values.
    std::vector<std::pair<std::string, double>> state;
};

}  // namespace tessera::simulation
