#pragma once

#include "app/cli/command.h"
#include "engine/simulation/run_settings.h"

namespace tessera::cli {

/// The options that decide the course of a run.
struct SimulationOptions {
    Time stop = Time::infinity();
    simulation::RunSettings settings;

    OptionGroup describeRun();
    OptionGroup describeQuantum();
    /// Throws UsageError for options that make no sense together.
    void validate() const;

private:
    int quanta_ = 0;
    int strategies_ = 0;
};

}  // namespace tessera::cli
