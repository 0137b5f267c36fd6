#pragma once

#include "engine/simulation/leaps/mirror.h"

// Estimates how stiff the rules of a space are.
namespace tessera::simulation {

/// How quickly the quickest disturbance of some cells dies away: the spectral radius of their increments. It is 2
/// for the stiffest rule whose plain steps are stable, and a leap needs stages in proportion to its root.
///
/// This is a short power iteration, with a margin, and no bound. A leap that it misleads shows that in its error.
/// `quanta` gives the scale of each target. All ranks call it together.
double estimateStiffness(Increments& cells, const CellSet& moving, Mirror& mirror, StepMap::Planes& scratch,
                         std::span<const double> quanta);

inline constexpr double greatestStiffness = 2;
/// The evaluations that an estimate takes.
inline constexpr int iterationsOfEstimate = 5;

}  // namespace tessera::simulation
