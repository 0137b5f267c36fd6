#pragma once

#include "engine/rules/native/program.h"

// Writes the native code that applies the rules to cells as one step, for --conserve and --leap.
namespace tessera::simulation {

/// Says what a pass makes of the value f that the rules give a target, whose present value is y.
struct MapJob {
    enum class Kind : std::uint64_t {  // NOLINT(performance-enum-size): the kernel loads it as one word.
        /// The next plane gets f.
        Step,
        /// The next plane gets the increment f - y. That is 0 if both are the same, and f if y is not finite.
        Increment,
        /// The next plane, which holds z, gets y + gain (f - y) + carry (y - z). No changes are noted.
        Stage,
        /// Only the limits of the fluxes are set, in place.
        Limits,
    };
    Kind kind = Kind::Step;
    double gain = 0;
    double carry = 0;

    /// What the next plane gets. The kernel has the same arithmetic.
    [[nodiscard]] double resultOf(double y, double f, double z) const {
        return kind == Kind::Stage  ? y + gain * (f - y) + carry * (y - z)
               : kind == Kind::Step ? f
               : isSameValue(y, f)  ? 0
               : std::isfinite(y)   ? f - y
                                    : f;
    }
};

/// Writes the kernel. It uses the arrays of PassArrays, with the MapJob as PassArrays::further. Each of `targets` has a
/// next plane.
std::string writeMapKernel(const rules::Program& program, const rules::Environment& environment,
                           std::span<const std::uint32_t> targets);

}  // namespace tessera::simulation
