// The one place that knows every kind of cell space.
#include "engine/simulation/integrators/euler_space.h"
#include "engine/simulation/integrators/qss_space.h"
#include "engine/simulation/lockstep/step_space.h"
#include "engine/simulation/rule_cells/rule_space.h"

namespace tessera::simulation {

std::unique_ptr<CellSpace> CellSpace::make(model::ComponentId component, RunContext& context) {
    const model::CellSpaceModel& space = context.model.spaces[context.model.components[component].index];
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
