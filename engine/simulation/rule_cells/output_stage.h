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
        /// The value is the one that the cell already has.
        bool unchanged = false;
    };

    /// The planes hold their initial values by now.
    OutputStage(const rules::Environment& environment, RunContext& context);

    [[nodiscard]] Delay& delay() { return *delay_; }
    [[nodiscard]] const Delay& delay() const { return *delay_; }
    [[nodiscard]] const std::optional<Immediate>& lastImmediate() const { return lastImmediate_; }

    /// Under a quantum, anything may be.
    [[nodiscard]] bool isNews(std::size_t port, rules::Slot cell, double value) const override;
    /// Throws RuleFault for a delay that is not a time.
    void schedule(const rules::Firing& firing);
    void schedule(const rules::NativeRules::Results& results);
    /// An input that has no rules of its own becomes the cell's value.
    void scheduleInput(rules::Slot cell, double value);
    /// Lets the cells that are not quantized see what they have just emitted.
    void emitted(const PortOutputs& outputs);

    /// As Delay::supersede. The quantizer starts afresh from these values.
    void supersede(const PortOutputs& outputs);
    [[nodiscard]] Holdings holdings(rules::Slot cell) const;

    /// The time that a computed delay stands for; nothing if it is negative or undefined.
    [[nodiscard]] std::optional<Time> duration(double milliseconds) const;

    /// All that an evaluation can change in these cells without sending anything, cell by cell.
    void copyPrivateState(rules::Cells cells, std::vector<double>& state) const;
    /// Where cells step by their rules: those whose values have moved, and the delays. The caller clears it.
    std::vector<std::pair<rules::Slot, Time>> moved;

    /// Call before a row kernel runs. Adds the cells that it must not take to `busy`, and says if there may be any.
    bool findBusy(Bits& busy);
    /// A row kernel has let this value through, and it is not out yet.
    void letThrough(std::size_t port, rules::Slot cell, double value) {
        if (!thresholds_.empty() && !usesLevels()) {
            thresholds_[port].keep(cell) = value;
        }
    }

    // For the row kernel, which quantizes by itself. All are null without a quantum, and the last also without -i.
    double* levels(std::size_t port) { return thresholds_.empty() ? nullptr : thresholds_[port].values().data(); }
    QuantizerState* states(std::size_t port) { return states_.empty() ? nullptr : states_[port].data(); }
    Bits::Word* selection() { return selected_.words.empty() ? nullptr : selected_.words.data(); }
    /// In milliseconds, of the values that were scheduled lately.
    [[nodiscard]] double usualDelay() const { return usualDelay_; }

    void markTuples(TuplePool& tuples) const;
    void transfer(StateArchive& archive, const Topology& topology);

private:
    [[nodiscard]] bool quantized(rules::Slot cell) const { return selected_.words.empty() || selected_.has(cell); }
    [[nodiscard]] bool usesLevels() const {
        return context_.settings.quantum.method == QuantumSettings::Method::FormalHysteresis;
    }
    /// What a quantizer has let through is always queued.
    template <typename Kind>
    [[nodiscard]] bool admits(const Kind& delay, std::size_t port, rules::Slot cell, double value, Time due) const {
        return (!thresholds_.empty() && quantized(cell)) || delay.admits(port, cell, value, due);
    }
    /// Calls `use` with the delay as the class that it is.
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
    /// Call before the cell sees its new value.
    void noteMove(std::size_t port, rules::Slot cell, double value, double delay) {
        if (stepRule_.callsForStep(env_.tuples, env_.planes.own[port][cell], value)) {
            addMove(cell, delay);
        }
    }
    void addMove(rules::Slot cell, double delay);
    void vote(double delay, std::size_t values) {
        constexpr std::size_t mostVotes = 1000;  // So that a new usual delay soon takes over.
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
    /// For each port and slot. Empty without a quantum.
    std::vector<Thresholds> thresholds_;
    std::vector<LargeArray<QuantizerState>> states_;
    /// Empty if every cell is quantized.
    Bits selected_;
    /// The delay that most values have had, if more than half have, by Boyer and Moore's vote.
    double usualDelay_ = 0;
    std::size_t votes_ = 0;
};

}  // namespace tessera::simulation
