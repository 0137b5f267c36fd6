#pragma once

#include "engine/simulation/grid/cell_space.h"
#include "engine/simulation/rule_cells/lockstep.h"
#include "engine/simulation/rule_cells/look_ahead.h"
#include "engine/simulation/rule_cells/output_stage.h"

namespace tessera::simulation {

/// Runs cells whose rules give values and delays: Cell-DEVS proper.
class RuleSpace final : public CellSpace, private rules::FiringSink {
public:
    RuleSpace(model::ComponentId component, RunContext& context);

    void markTuples(TuplePool& tuples) const override;
    void transfer(StateArchive& archive) override;
    [[nodiscard]] std::optional<rules::RuleFault> zeroDelaySuspect() const override;
    [[nodiscard]] std::size_t cellsHeldBack() const override;
    [[nodiscard]] Holdings holdings(rules::Slot cell) const override;

private:
    [[nodiscard]] Time nextDue() const override;
    void emitDue() override;
    void supersede(const PortOutputs& outputs) override;
    void expectGhosts(const PortOutputs& outputs) override;
    void expectRow(const Bits& cells) override;
    void receive(std::span<const Message> messages) override;
    void evaluateAwake() override;
    void evaluateLocally(rules::Cells cells);
    void checkBacklog() const;
    void checkDialect() const;

    void evaluate(const model::RuleList& list, rules::Cells cells);
    void keepAlive(rules::Cells cells);

    void fired(const rules::Firing& firing) override;
    void unmatched(const model::RuleList& list, rules::Slot cell, bool undecided) override {
        grid_.reporter.unmatched(list, cell, undecided);
    }

    OutputStage outputs_;
    /// Looking ahead takes the place of keep-alive timers.
    std::optional<LookAhead> lookAhead_;
    std::optional<CellTimers> keepAlive_;
    std::vector<rules::Slot> scratch_;
    std::vector<rules::Slot> left_;
    Lockstep lockstep_;
};

}  // namespace tessera::simulation
