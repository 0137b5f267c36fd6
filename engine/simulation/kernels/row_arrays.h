#pragma once

#include <cstddef>

namespace tessera::simulation {

/// Numbers the arrays that a row kernel works on, by their places in KernelCall::arrays. Sets have a bit for each slot.
struct RowArrays {
    /// The cells to evaluate.
    static constexpr std::size_t awake = 0;
    static constexpr std::size_t quantized = 1;
    /// The kernel leaves a cell untouched and adds it to `left` if none of its compiled rules holds. It does the same,
    /// and adds the cell to `counted` too, if a rule holds and changes an output with a delay other than
    /// KernelCall::delay.
    static constexpr std::size_t left = 2;
    static constexpr std::size_t counted = 3;
    /// Receives the cells that have no changed output and need a next step.
    static constexpr std::size_t stepping = 4;

    // A port's index is that of its first plane.
    /// Receives the value that each cell will have once the changed outputs are emitted.
    static constexpr std::size_t next(std::size_t plane) { return 5 + 5 * plane; }
    /// Receives the cells that emit on a port.
    static constexpr std::size_t sent(std::size_t port) { return next(port) + 1; }
    /// The quantizer's levels, used only for formal hysteresis. Under the other methods, a cell's threshold has to be
    /// its emitted value.
    static constexpr std::size_t levels(std::size_t port) { return next(port) + 2; }
    static constexpr std::size_t states(std::size_t port) { return next(port) + 3; }
    /// The current values, for a kernel that works on bytes.
    static constexpr std::size_t bytes(std::size_t port) { return next(port) + 4; }
};

}  // namespace tessera::simulation
