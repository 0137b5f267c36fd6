#pragma once

#include "engine/rules/native/program.h"
#include "engine/simulation/grid/row_sums.h"

// Writes the native code for one pass of cells that step together.
namespace tessera::simulation {

/// Numbers the arrays that a step kernel works on, by their places in KernelCall::arrays. Sets have a bit for each
/// slot.
struct StepArrays {
    /// The cells to evaluate.
    static constexpr std::size_t active = 0;
    /// Gets those of them that the kernel leaves untouched, for the interpreter.
    static constexpr std::size_t left = 1;
    /// The kernel adds the cells whose variables it changes.
    static constexpr std::size_t restless = 2;

    /// Gets the port's values after the pass, in each group of eight slots that has an active cell.
    static constexpr std::size_t next(std::size_t port) { return 3 + 2 * port; }
    /// Gets the cells in which those are not the present values.
    static constexpr std::size_t changed(std::size_t port) { return next(port) + 1; }
};

/// `ports` are those that have a next plane.
std::string writeStepKernel(const rules::Program& program, const rules::Environment& environment,
                            std::span<const std::uint32_t> ports, const RowSums& sums);

}  // namespace tessera::simulation
