#pragma once

#include <cstdint>
#include <vector>

// What a programmer would write by hand for each workload.
namespace tessera::bench {

/// Five-point heat on a wrapped square grid, for `steps` steps.
void heatLoop(std::vector<double>& cells, int side, int steps);

/// Conway's Life on a wrapped square grid.
void lifeLoop(std::vector<double>& cells, int side, int steps);

/// The rule of models/watershed. With a quantum, the result is what the cells have last passed on.
void watershedLoop(std::vector<double>& water, const std::vector<double>& ground, int side, int steps, double quantum);

/// The potentials of models/heart-noble.
std::vector<double> heartLoop(int side, int steps);

/// The minute at which each cell of models/fire or models/fire-hexagonal burns, if the middle one is lit.
std::vector<double> fireFront(int side, bool hexagonal);

/// QSS1 on a rod whose end cells are fixed, with x' = left + right - 2 x. Leaves the quantized values.
void diffusionQss(std::vector<double>& cells, double quantum, double seconds);

/// Each cell takes half its value and the weighted values of its sources, which are compressed rows.
void mixingLoop(std::vector<double>& cells, const std::vector<std::uint32_t>& starts,
                const std::vector<std::uint32_t>& sources, const std::vector<double>& weights, int steps);

/// The states of the epidemic with random delays, from one sick cell in the middle.
std::vector<double> epidemicQueue(int side, double seconds);

}  // namespace tessera::bench
