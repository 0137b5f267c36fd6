#pragma once

#include <chrono>

#include "engine/simulation/simulation.h"

// Decides what a run tells its user when it ends. The command line, the window and the library all say this.
namespace tessera::simulation {

/// How long the search for the first cell that turned `?` may take, unless the caller knows better.
inline constexpr std::chrono::seconds usualPatience{2};

/// What a run that has reached `stop`, or has failed, adds to the warnings that its observers have heard: cells that
/// turned `?` or infinite, and then either the error or the spaces that the quantum or the tolerance has silenced.
/// Empty for a run that is still on its way. All ranks call it together.
std::vector<language::Diagnostic> closingReport(const Simulation& run, Time stop,
                                                std::chrono::duration<double> patience = usualPatience);

}  // namespace tessera::simulation
