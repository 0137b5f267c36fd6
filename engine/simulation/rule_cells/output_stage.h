#pragma once

#include <memory>
#include <optional>

#include "engine/rules/rule_runner.h"
#include "engine/simulation/core/run_context.h"
#include "engine/simulation/delays/delay.h"
#include "engine/simulation/grid/native_rules.h"
#include "engine/simulation/quantizers/quantizer.h"
#include "engine/simulation/quantizers/step_rule.h"
#include "engine/simulation/rule_cells/thresholds.h"
#include "engine/simulation/timers/cell_timers.h"

namespace tessera::simulation {

/// Turns the values that rules compute into pending outputs, by taking them through the quantizer and into the delay.
class OutputStage final : public rules::NewsJudge {
public:
    /// The rule that last scheduled a value with no delay, and its cell: the suspects when time stands still.
    struct Immediate {
        language::Span rule;
        rules::Slot cell = 0;
        /// True if the value is the one that the cell already has.
        bool unchanged = false;
    };

    /// The environment's planes have to hold their initial values already.
    OutputStage(const rules::Environment& environment, RunContext& context);

    [[nodiscard]] Delay& delay() { return *delay_; }
    [[nodiscard]] const Delay& delay() const { return *delay_; }
    [[nodiscard]] const std::optional<Immediate>& lastImmediate() const { return lastImmediate_; }

    /// Whether this value would be scheduled. Always true with a quantum, since the quantizer decides later.
    [[nodiscard]] bool isNews(std::size_t port, rules::Slot cell, double value) const override;
    /// Schedules the changed outputs of the cells in which rules have fired. Throws RuleFault for a delay that is
    /// negative or undefined.
    void schedule(const rules::Firing& firing);
    void schedule(const rules::NativeRules::Results& results);
    /// Schedules an input that has no rules of its own as the cell's next value.
    void scheduleInput(rules::Slot cell, double value);
    /// Lets the cells that are not quantized see what they have just emitted.
    void emitted(const PortOutputs& outputs);

    /// Replaces pending values as Delay::supersede does. The quantizer starts afresh from these values.
    void supersede(const PortOutputs& outputs);
    [[nodiscard]] Holdings holdings(rules::Slot cell) const;

    /// The time that a computed delay stands for; nothing if it is negative or undefined.
    [[nodiscard]] std::optional<Time> duration(double milliseconds) const;

    /// Copies into `state`, cell by cell, all that an evaluation can change in these cells without sending anything.
    void copyPrivateState(rules::Cells cells, std::vector<double>& state) const;
    /// The cells whose values have moved, with their rules' delays; filled only if cells step by their rules. The
    /// caller clears it.
    std::vector<std::pair<rules::Slot, Time>> moved;

    /// Adds to `busy` the cells that a row kernel must not take, and returns whether there may be any. Call it before
    /// the kernel runs.
    bool findBusy(Bits& busy);
    /// Records as the cell's threshold a value that a row kernel has let through, and that is not emitted yet.
    void letThrough(std::size_t port, rules::Slot cell, double value) {
        if (!thresholds_.empty() && !usesLevels()) {
            thresholds_[port].keep(cell) = value;
        }
    }

    // The quantizer's arrays, for the row kernel, which quantizes by itself. All three are null without a quantum, and
    // selection() also without -i.
    double* levels(std::size_t port) { return thresholds_.empty() ? nullptr : thresholds_[port].values().data(); }
    QuantizerState* states(std::size_t port) { return states_.empty() ? nullptr : states_[port].data(); }
    Bits::Word* selection() { return selected_.words.empty() ? nullptr : selected_.words.data(); }
    /// The commonest delay, in milliseconds, of the values that were scheduled lately.
    [[nodiscard]] double usualDelay() const { return usualDelay_; }

    void markTuples(TuplePool& tuples) const;
    void transfer(StateArchive& archive, const Topology& topology);

private:
    [[nodiscard]] bool quantized(rules::Slot cell) const { return selected_.words.empty() || selected_.has(cell); }
    [[nodiscard]] bool usesLevels() const {
        return context_.settings.quantum.method == QuantumSettings::Method::FormalHysteresis;
    }
    /// Whether the delay queues this value. What a quantizer has let through is always queued.
    template <typename Kind>
    [[nodiscard]] bool admits(const Kind& delay, std::size_t port, rules::Slot cell, double value, Time due) const {
        return (!thresholds_.empty() && quantized(cell)) || delay.admits(port, cell, value, due);
    }
    /// Calls `use` with the delay cast to its concrete class.
    template <typename Use>
    auto withDelay(Use use) const;
    /// A bit for each of the 64 results from `first` on that may have to be scheduled.
    template <typename Kind>
    Bits::Word findCandidates(const Kind& delay, const rules::NativeRules::Results& results, std::size_t first) const;
    template <typename Kind>
    void scheduleEach(Kind& delay, const rules::NativeRules::Results& results);
    void findChanges(const PortOutputs& computed, bool* worthSending);
    /// The values of one output. Polynomials get the time of their emission as their origin, in `anchored`.
    const double* valuesOf(const rules::Firing& firing, std::size_t output, double* anchored) const;
    /// Adds the cell to `moved` if its new value calls for a step. Call it before the cell sees that value.
    void noteMove(std::size_t port, rules::Slot cell, double value, double delay) {
        if (stepRule_.callsForStep(env_.tuples, env_.planes.own[port][cell], value)) {
            addMove(cell, delay);
        }
    }
    void addMove(rules::Slot cell, double delay);
    void vote(double delay, std::size_t values) {
        constexpr std::size_t mostVotes = 1000;  // The cap lets a new usual delay soon take over.
        const bool wins = delay == usualDelay_ || values > votes_;
        votes_ = delay == usualDelay_ ? std::min<std::size_t>(votes_ + values, mostVotes)
                                      : std::max(votes_, values) - std::min(votes_, values);
        usualDelay_ = wins ? delay : usualDelay_;
    }
    Time toDuration(double milliseconds, const model::Rule& rule, rules::Slot cell);

    const rules::Environment& env_;
    RunContext& context_;
    enum class DelayClass : std::uint8_t { Transport, Inertial, State };
    DelayClass delayClass_ = DelayClass::State;
    std::unique_ptr<Delay> delay_;
    std::optional<Immediate> lastImmediate_;

    Quantizer quantizer_;
    StepRule stepRule_;
    bool notesMoves_;
    /// The last delay that a move had, and its duration.
    std::pair<double, Time> lastMove_;
    /// The quantizer's thresholds and states, for each port and slot. Empty without a quantum.
    std::vector<Thresholds> thresholds_;
    std::vector<LargeArray<QuantizerState>> states_;
    /// The cells that are quantized; empty if every cell is.
    Bits selected_;
    /// The delay that most values have had, if more than half have, by Boyer and Moore's vote.
    double usualDelay_ = 0;
    std::size_t votes_ = 0;
};

}  // namespace tessera::simulation
