#pragma once

#include "engine/simulation/simulation.h"

namespace tessera::test {

struct Course {
    std::string summary;
    double activity = 0;
    std::vector<std::uint64_t> firings;
};

/// Halfway, the state goes through a checkpoint into a run of the engine `second`, if that is given.
Course courseOf(const std::shared_ptr<const model::Model>& model, simulation::RunSettings settings, Time stop,
                rules::Engine engine, std::optional<rules::Engine> second = {});

/// Checks that native code gives the interpreter's course, and returns that.
Course checkEngines(const std::shared_ptr<const model::Model>& model, const simulation::RunSettings& settings,
                    Time stop);

}  // namespace tessera::test
