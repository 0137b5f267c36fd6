// The one place that knows every kind of cell space.
#include <fmt/format.h>

#include "engine/simulation/increments/held_increments.h"
#include "engine/simulation/increments/increment_space.h"
#include "engine/simulation/integrators/euler_space.h"
#include "engine/simulation/integrators/qss_space.h"
#include "engine/simulation/leaps/leaps.h"
#include "engine/simulation/lockstep/step_space.h"
#include "engine/simulation/rule_cells/rule_space.h"

namespace tessera::simulation {

std::unique_ptr<CellSpace> CellSpace::make(model::ComponentId component, RunContext& context) {
    const model::CellSpaceModel& space = context.model.spaces[context.model.components[component].index];
    if (const IncrementSettings& increments = context.settings.increments; increments.isOn() && !space.continuous) {
        CommonStep step(space, context);
        if (step.whyUnfit.empty()) {
            return std::make_unique<IncrementSpace>(
                component, context, std::move(step),
                [&](Increments& cells, SharedTerms& shared) -> std::unique_ptr<IncrementMethod> {
                    if (increments.method == IncrementSettings::Method::Leap) {
                        return std::make_unique<Leaps>(cells, shared);
                    }
                    return std::make_unique<HeldIncrements>(cells);
                });
        }
        context.warn(
            context.model.text->diagnostic(language::Severity::Warning, step.span,
                                           fmt::format("{} does not apply to [{}], because {}; it runs exactly",
                                                       increments.flag(), space.name, step.whyUnfit)));
    }
    if (space.steps) {
        return std::make_unique<StepSpace>(component, context);
    }
    if (!space.continuous) {
        return std::make_unique<RuleSpace>(component, context);
    }
    if (context.settings.integration.isEuler()) {
        return std::make_unique<EulerSpace>(component, context);
    }
    return std::make_unique<QssSpace>(component, context);
}

}  // namespace tessera::simulation
