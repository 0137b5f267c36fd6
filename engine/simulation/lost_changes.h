#pragma once

#include "engine/simulation/simulation.h"

// Finds, at the end of a run, the cells that the tolerance has frozen.
namespace tessera::simulation {

/// A warning for each space in which the values of a port are so small that the default tolerance hides all their
/// changes. It evaluates the rules once more, on the side, and only in a space that has such values. All ranks call it
/// together.
std::vector<language::Diagnostic> findLostChanges(const Simulation& run);

}  // namespace tessera::simulation
