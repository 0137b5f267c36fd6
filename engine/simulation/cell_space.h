#pragma once

#include <optional>

#include "engine/simulation/cell_feed.h"
#include "engine/simulation/cell_links.h"
#include "engine/simulation/cell_reporter.h"
#include "engine/simulation/output_stage.h"
#include "engine/simulation/processor.h"
#include "engine/simulation/wake_set.h"
#include "engine/simulation/zone_dispatcher.h"

namespace tessera::simulation {

/// All the cells of one cell model, as flat arrays.
class CellSpace final : public Processor, private rules::FiringSink {
public:
    CellSpace(model::ComponentId component, RunContext& context);

    [[nodiscard]] Time nextTime() const override;
    void output(std::vector<Message>& outbox) override;
    void transition(std::span<const Message> inputs, std::vector<Message>& outbox) override;
    void markTuples(TuplePool& tuples) const override;

    [[nodiscard]] const rules::CellLayout& layout() const { return layout_; }
    [[nodiscard]] const rules::CellPlanes& planes() const { return planes_; }
    /// A rule that has scheduled a value with no delay, and its cell, for a report that time stands still.
    [[nodiscard]] std::optional<rules::RuleFault> zeroDelaySuspect() const;

private:
    void commit(const PortOutputs& outputs);
    void actOnInputs(std::span<const Message> messages);
    void evaluate(const model::RuleList& list, rules::Cells cells);
    void keepAlive(rules::Cells cells);

    void fired(const rules::Firing& firing) override { outputs_.schedule(firing); }
    void unmatched(const model::RuleList& list, rules::Slot cell, bool undecided) override {
        reporter_.unmatched(list, cell, undecided);
    }

    RunContext& context_;
    const model::CellSpaceModel& model_;
    rules::CellLayout layout_;
    Topology topology_;
    rules::CellPlanes planes_;
    CellLinks links_;
    rules::Environment environment_;
    rules::RuleRunner runner_;
    OutputStage outputs_;
    WakeSet awake_;
    ZoneDispatcher zones_;
    CellReporter reporter_;
    CellFeed feed_;
    CellTimers keepAlive_;
    std::vector<rules::Slot> scratch_;
    bool started_ = false;
};

}  // namespace tessera::simulation
