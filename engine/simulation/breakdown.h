#pragma once

#include <chrono>

#include "engine/simulation/simulation.h"

// Finds where the cells of a run began to turn `?` or infinite.
namespace tessera::simulation {

/// A warning, if more cells are `?` or infinite now than at the start and the rules do not say that they should be.
/// Looking at every output would slow each run, so this replays the run, for about `patience` at most, to find the
/// first such cell. All ranks call it together.
std::optional<language::Diagnostic> findBreakdown(const Simulation& run, std::chrono::duration<double> patience);

}  // namespace tessera::simulation
