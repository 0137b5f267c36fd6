#pragma once

#include "engine/simulation/flags/run_flags.h"

// Says in plain words what sets a run apart.
namespace tessera::analysis {

/// The flags of a run that `base` does not have.
simulation::RunFlags flagsBeyond(const simulation::RunFlags& run, const simulation::RunFlags& base);

/// The name of a run, such as `Leaps, quantum 0.1, seed 7`. Flags that have no words stay as they are.
std::string nameOfRun(const simulation::RunFlags& flags);
/// The name of a run in the words of the papers, such as `Quantum 1, hysteresis` or `QSS2, quantum 0.1`.
std::string nameInPapers(const simulation::RunFlags& flags);

}  // namespace tessera::analysis
