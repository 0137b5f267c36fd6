#pragma once

#include "engine/rules/rule_runner.h"
#include "engine/rules/rule_trace.h"
#include "engine/simulation/atomics/atomic_processor.h"

namespace tessera::simulation {

/// Runs a state graph. Its expressions are evaluated as those of a space of one cell.
class GraphProcessor final : public AtomicProcessor, private rules::LinkedPorts {
public:
    GraphProcessor(const model::GraphModel& model, model::ComponentId id, RunContext& context);

    [[nodiscard]] std::size_t phase() const override { return state_; }
    [[nodiscard]] std::span<const std::uint64_t> transitionCounts() const override { return taken_; }

    // The value of one of the state graph's variables, for debuggers.
    [[nodiscard]] double variable(std::size_t index) const { return planes_.variables[index][0]; }
    /// Evaluates rules as a transition on this input is about to, and undoes all effects.
    [[nodiscard]] rules::RuleTrace trace(const model::RuleList& list, const std::string& port, double value);

private:
    void expire() override;
    void receive(const std::string& port, double value) override;
    void transferState(StateArchive& archive) override;

    bool send(rules::Slot /*cell*/, const std::string& /*port*/, double /*value*/) override { return false; }
    [[nodiscard]] double received(rules::Slot cell, const std::string& port) const override;

    /// Takes the first transition whose condition holds, among those on this port or, for an empty name, the internal
    /// ones. Returns false if there is none.
    bool take(const std::string& port);
    void enter(std::size_t state);
    template <typename Action>
    auto evaluating(Action action);

    const model::GraphModel& model_;
    RunContext& context_;
    rules::CellLayout layout_;
    rules::CellPlanes planes_;
    rules::ArgumentStore arguments_;
    rules::Environment environment_;
    rules::RuleRunner runner_;
    std::size_t state_ = 0;
    std::vector<std::uint64_t> taken_;
    /// The last value received on each port. The empty name has the input being acted on.
    std::map<std::string, double> received_;
};

}  // namespace tessera::simulation
