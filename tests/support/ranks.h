#pragma once

#include "engine/simulation/simulation.h"

namespace tessera::test {

/// Sums up a run on so many ranks, which are threads here, as the root saw it, for at most so many rounds.
std::string courseOn(int ranks, const std::shared_ptr<const model::Model>& model, const simulation::RunSettings& common,
                     Time stop, std::uint64_t rounds = UINT64_MAX);

}  // namespace tessera::test
