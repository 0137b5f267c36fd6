#pragma once

#include "engine/simulation/simulation.h"

namespace tessera::test {

struct EvaluationTrace {
    std::string summary;
    double activity = 0;
    std::vector<std::uint64_t> firings;
};

/// Runs a model, and returns a summary of its course. If `second` is given, the state goes through a checkpoint
/// halfway, into a run of that engine.
EvaluationTrace courseOf(const std::shared_ptr<const model::Model>& model, simulation::RunSettings settings, Time stop,
                         rules::Engine engine, std::optional<rules::Engine> second = {});

/// Checks that native code gives the same course as the interpreter, and returns that course.
EvaluationTrace checkEngines(const std::shared_ptr<const model::Model>& model, const simulation::RunSettings& settings,
                             Time stop);

}  // namespace tessera::test
