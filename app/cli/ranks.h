#pragma once

#include <functional>

#include "app/cli/command.h"
#include "engine/base/peers.h"

// Runs a command as one of several MPI processes (ranks), or alone.
namespace tessera::cli {

/// Calls `work` with the other ranks if a launcher has started some, and else with null. Only the root's messages are
/// shown, unless another rank fails alone. A rank that fails ends them all.
Status withRanks(const std::function<Status(Peers*)>& work);

/// Calls `work` with null, unless a launcher has started several processes and this is not the first.
Status onFirstRank(const std::function<Status(Peers*)>& work);

}  // namespace tessera::cli
