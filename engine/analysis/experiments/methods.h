#pragma once

#include "engine/model/model.h"
#include "engine/simulation/flags/run_flags.h"

// Lists the quantizers and integrators among which a user or a search can choose.
namespace tessera::analysis {

/// One way to trade error for cost, whose only setting is its quantum.
struct Method {
    enum class Kind : std::uint8_t { OfIncrements, OfRules, OfDerivatives };

    /// What the method does, in a user's words, and what the papers call it.
    std::string_view name;
    std::string_view origin;
    /// The method's flags, with {0} for the quantum.
    std::string_view pattern;
    Kind kind;

    /// The largest quantum that is worth trying on values of this range.
    [[nodiscard]] double largestFor(double range) const;
    [[nodiscard]] simulation::RunFlags at(double quantum) const;
};

std::span<const Method> allMethods();
/// The methods that can change the run of a model with these flags, the most promising first.
std::vector<const Method*> methodsFor(const model::Model& model, const simulation::RunFlags& flags);

/// withoutMethod() removes the flags of the quantizer and the integrator from a run's flags; methodOf() keeps only
/// them.
simulation::RunFlags withoutMethod(simulation::RunFlags flags);
simulation::RunFlags methodOf(const simulation::RunFlags& flags);

}  // namespace tessera::analysis
