#pragma once

#include "engine/simulation/core/run_context.h"

namespace tessera::simulation {

/// What --conserve and --leap need to know of a space's rules, which they take for one step of all its cells.
struct CommonStep {
    CommonStep(const model::CellSpaceModel& space, const RunContext& context);

    /// The reason why the run's method cannot take these rules, or an empty string if it can.
    std::string whyUnfit;
    /// The place in the model's text that `whyUnfit` is about.
    language::Span span;
    /// The delay that all ordinary rules have. Cells with `every` have a measure for it.
    std::optional<Time> delay;
    /// The ports and variables that the rules change, with the variables numbered after the ports. The limits and the
    /// clock of a step are not among them.
    std::vector<std::uint32_t> targets;
    /// The rule lists of the local transition and the zones.
    std::vector<const model::RuleList*> lists;
    /// About what evaluating a cell costs, as a multiple of a pass over one plane.
    double cost = 1;
};

}  // namespace tessera::simulation
