#pragma once

#include "engine/simulation/core/run_context.h"

namespace tessera::simulation {

/// What --conserve and --leap need to know of a space's rules, which they take for one step of all its cells.
struct CommonStep {
    CommonStep(const model::CellSpaceModel& space, const RunContext& context);

    /// Why the run's method cannot take these rules, or nothing.
    std::string whyUnfit;
    /// Where that shows.
    language::Span span;
    /// The delay that all ordinary rules have. Cells with `every` have a measure for it.
    std::optional<Time> delay;
    /// The ports and, beyond those, the variables that the rules change. The limits and the clock of a step are not
    /// among them.
    std::vector<std::uint32_t> targets;
    /// The lists of the local transition and the zones.
    std::vector<const model::RuleList*> lists;
    /// About what evaluating a cell costs, as a multiple of a pass over one plane.
    double cost = 1;
};

}  // namespace tessera::simulation
