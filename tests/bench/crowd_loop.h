#pragma once

#include <cstddef>

namespace tessera::bench {

/// The rules of models/crowd as a loop over a list of people, in a square hall whose last column is the exit. It gives
/// the number of people who are inside after some steps.
std::size_t crowdLoop(int side, double crowding, int steps);

}  // namespace tessera::bench
