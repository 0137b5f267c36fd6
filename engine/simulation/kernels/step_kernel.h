#pragma once

#include <span>

#include "engine/rules/native/program.h"

// Writes the native code for one pass of cells that step together.
namespace tessera::simulation {

/// Writes the kernel. `ports` are those that have a next plane. The kernel sets variables in place, and adds the cells
/// in which it changes one to the set PassArrays::further.
std::string writeStepKernel(const rules::Program& program, const rules::Environment& environment,
                            std::span<const std::uint32_t> ports, std::span<const std::size_t> sums);

}  // namespace tessera::simulation
