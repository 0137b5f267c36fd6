#pragma once

#include "engine/simulation/simulation.h"

namespace tessera::test {

/// Runs a model for at most `rounds` rounds on `ranks` ranks, which are threads here, and sums it up as the root saw
/// it.
std::string courseOn(int ranks, const std::shared_ptr<const model::Model>& model, const simulation::RunSettings& common,
                     Time stop, std::uint64_t rounds = UINT64_MAX);

}  // namespace tessera::test
