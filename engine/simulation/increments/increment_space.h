#pragma once

#include <map>

#include "engine/simulation/grid/cell_space.h"
#include "engine/simulation/increments/exact_planes.h"
#include "engine/simulation/increments/shared_terms.h"

namespace tessera::simulation {

/// Runs cells under --conserve or --leap. Their method takes the steps, and this class deals with what comes from
/// outside: inputs, interventions, the rows of series, and measures.
///
/// Each of those first halts the method in a round of its own, at the last step or, if the rules use the length of a
/// step, at that very time. It applies in the next round.
class IncrementSpace final : public CellSpace, private rules::FiringSink {
public:
    using MakeMethod = std::function<std::unique_ptr<IncrementMethod>(Increments&, SharedTerms&)>;

    IncrementSpace(model::ComponentId component, RunContext& context, CommonStep step, const MakeMethod& makeMethod);

    rules::CellPlanes& measuredPlanes() override { return exact_.planes(); }
    void prepareMeasures(Time time) override { exact_.update(time); }
    void shareMeasured() override { exact_.shareGhosts(); }
    void measured(const std::vector<bool>& changed) override;
    [[nodiscard]] Holdings holdings(rules::Slot cell) const override;
    [[nodiscard]] std::string closingRemark() const override { return method_->closingRemark(); }
    void markTuples(TuplePool& /*tuples*/) const override {}
    void transfer(StateArchive& archive) override;

private:
    /// A value that an input has given a cell with an ordinary rule, and that waits for its delay.
    struct Delayed {
        Time due;
        double value = 0;
        rules::Slot cell = 0;
        std::uint32_t port = 0;
    };
    /// A cell whose value on a port goes to another model, and what it has last sent.
    struct Link {
        double sent = 0;
        rules::Slot cell = 0;
        std::uint32_t port = 0;
    };

    [[nodiscard]] Time nextDue() const override;
    [[nodiscard]] bool isEndingStep() const override { return haltedAt_ != now() && (isForcing() || hasInputs_); }
    void emitDue() override;
    void supersede(const PortOutputs& outputs) override;
    void receive(std::span<const Message> messages) override;
    void evaluateAwake() override;

    void advance();
    void wakeReaders(const std::vector<bool>& changed);
    void takeInputs();
    void emitDelayed();
    void sendLinked();
    void fired(const rules::Firing& firing) override;
    void unmatched(const model::RuleList& list, rules::Slot cell, bool undecided) override {
        grid_.reporter.unmatched(list, cell, undecided);
    }

    Increments cells_;
    SharedTerms shared_;
    std::unique_ptr<IncrementMethod> method_;
    ExactPlanes exact_;
    std::vector<Link> links_;
    CellSet woken_;
    Time haltedAt_;
    /// The inputs that wait for a halt, and whether any rank has some.
    std::vector<Message> inputs_;
    bool hasInputs_ = false;
    /// The values that wait for their delays, in order of time. The earliest on any rank is due at `delayedAt_`.
    std::vector<Delayed> delayed_;
    Time delayedAt_ = Time::infinity();
    /// The measures that have changed what the rules do. Empty if none has.
    std::vector<bool> measured_;
};

}  // namespace tessera::simulation
