#include "engine/simulation/cell_space.h"

#include "engine/simulation/euler_space.h"
#include "engine/simulation/qss_space.h"
#include "engine/simulation/rule_space.h"

namespace tessera::simulation {

std::unique_ptr<CellSpace> CellSpace::make(model::ComponentId component, RunContext& context) {
    if (!context.model.spaces[context.model.components[component].index].continuous) {
        return std::make_unique<RuleSpace>(component, context);
    }
    if (context.settings.integration.isEuler()) {
        return std::make_unique<EulerSpace>(component, context);
    }
    return std::make_unique<QssSpace>(component, context);
}

void CellSpace::output(std::vector<Message>& outbox) {
    grid_.environment.now = context_.now;
    try {
        if (grid_.started) {
            emitDue();
        } else {
            grid_.start();
        }
    } catch (const rules::RuleFault& fault) {
        grid_.reporter.fail(fault);
    }
    context_.statistics.wakeUps += grid_.awake.wokenByTimer();
    grid_.feed.flushOutputs();
    grid_.links.flush(outbox);
}

void CellSpace::transition(std::span<const Message> inputs, std::vector<Message>& outbox) {
    grid_.environment.now = context_.now;
    try {
        if (!inputs.empty()) {
            receive(inputs);
        }
        evaluateAwake();
    } catch (const rules::RuleFault& fault) {
        grid_.reporter.fail(fault);
    }
    grid_.feed.flushWakeUps();
    grid_.reporter.finishRound();
    grid_.arguments.finishRound();
    grid_.links.flush(outbox);
}

}  // namespace tessera::simulation
