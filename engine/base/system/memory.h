#pragma once

#include <string>

// Tells how much memory there is, so that a model that would not fit is refused with a message.
namespace tessera {

/// The bytes that this process may use: the least of the machine's memory, the limits of its control group (a Slurm
/// job, a container) and of `ulimit`, and the variable TESSERA_MEMORY_MB.
double availableMemory();

/// A message such as "needs about 3 GB of memory, and 2 GB are available", or an empty string if `bytes` fit.
std::string whyNoRoom(double bytes);

}  // namespace tessera
