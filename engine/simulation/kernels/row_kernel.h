#pragma once

#include <span>
#include <string>

#include "engine/rules/native/program.h"
#include "engine/simulation/settings/run_settings.h"

// Generates the row kernel that works on doubles.
namespace tessera::simulation {

/// Writes the kernel that evaluates a space's rules along its rows, for when many cells are awake. It takes eight
/// adjacent cells at a time, and quantizes and finds the changes in the same pass. It skips the groups in which no cell
/// is awake. `restfulLists` is the list that Steps keeps.
std::string writeRowKernel(const rules::Program& program, const rules::Environment& environment,
                           const RunSettings& settings, const std::vector<bool>& restfulLists,
                           std::span<const std::size_t> sums = {});

}  // namespace tessera::simulation
