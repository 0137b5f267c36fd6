#pragma once

#include <cstdint>
#include <optional>

#include "engine/base/value.h"
#include "engine/simulation/quantum_settings.h"

namespace tessera::simulation {

/// What, besides the model, decides the course of a run.
struct RunSettings {
    std::uint64_t seed = 0;
    /// Values this close are equal.
    double tolerance = defaultTolerance;
    QuantumSettings quantum;
    /// Test every rule of every evaluation, and report those that hold together.
    bool checkRules = false;
    /// The most rounds that one instant may take. Without it, the limit follows the size of the model.
    std::optional<std::uint32_t> mostRounds;
};

}  // namespace tessera::simulation
