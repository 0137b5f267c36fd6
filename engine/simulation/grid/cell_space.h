#pragma once

#include <memory>
#include <optional>

#include "engine/simulation/core/processor.h"
#include "engine/simulation/grid/cell_grid.h"
#include "engine/simulation/grid/holdings.h"
#include "engine/simulation/grid/resting_cells.h"

namespace tessera::simulation {

/// Runs all the cells of one cell model as a single processor.
/// It takes the steps of a round; subclasses say what cells do in them.
class CellSpace : public Processor {
public:
    /// The kind of space that the model's rules and the run's integrator call for.
    static std::unique_ptr<CellSpace> make(model::ComponentId component, RunContext& context);

    [[nodiscard]] Time nextTime() const final { return grid_.started ? std::min(nextDue(), nextWaking()) : Time(); }
    [[nodiscard]] bool needsStart() const final { return true; }
    void output(std::vector<Message>& outbox) final;
    void transition(std::span<const Message> inputs, std::vector<Message>& outbox) final;
    void measured(const std::vector<bool>& changed) override;
    void runAlone(Time horizon) final;

    /// The space's grid, whose planes are up to date until the next round.
    [[nodiscard]] const CellGrid& grid() const {
        refresh();
        return grid_;
    }
    /// Brings the grid's planes up to date, if the values have been held elsewhere.
    virtual void refresh() const {}
    /// The planes in which measures find the cells' values. They are the grid's, unless those are not the exact ones.
    virtual rules::CellPlanes& measuredPlanes() { return grid_.planes; }
    /// Makes the measured planes hold the values at `time`, which is now or later.
    virtual void prepareMeasures(Time /*time*/) {}
    /// Fills in the ghosts of the measured planes too. All ranks call it together.
    virtual void shareMeasured() {}

    /// From now on, the grid notes the cells that emit and, if they are wanted too, those that are evaluated.
    void noteChanges(bool evaluated);
    [[nodiscard]] Time attributesChangedAt() const { return grid_.attributesChangedAt; }
    RowSums& rowSums() { return grid_.rowSums; }
    /// Calls `take` with the cells that have been noted, and forgets them.
    void takeChanges(const std::function<void(const NotedCells& emitters, const NotedCells* evaluated)>& take);
    void setWatch(std::optional<CellWatch> watch) { grid_.watch = std::move(watch); }
    [[nodiscard]] virtual Holdings holdings(rules::Slot /*cell*/) const { return {}; }

    /// True if the cells are evaluated when a step ends, and not when they wake.
    [[nodiscard]] bool stepsTogether() const { return grid_.model.steps || grid_.exactValues != nullptr; }
    /// Makes cells that step together end their step in the next output(), if it can be cut short.
    void endStep() { forcing_ = true; }
    /// Makes cells emit a value in the next output(), whatever is due.
    void force(const Box& cells, std::size_t port, double value);
    /// A rule that has scheduled a value with no delay, and its cell, for a report that time stands still.
    [[nodiscard]] virtual std::optional<rules::RuleFault> zeroDelaySuspect() const { return std::nullopt; }
    /// A remark for the user on how the run went, or an empty string.
    [[nodiscard]] virtual std::string closingRemark() const { return {}; }

    /// The number of cells whose last change the quantum held back, and that nothing of their own will wake again.
    [[nodiscard]] virtual std::size_t cellsHeldBack() const { return 0; }

protected:
    CellSpace(model::ComponentId component, RunContext& context);

    [[nodiscard]] virtual Time nextDue() const = 0;
    /// Commits what is due now. This, receive() and evaluateAwake() may throw RuleFault.
    virtual void emitDue() = 0;
    /// Makes the state agree with values that come from outside, which are committed next. The cells are sorted.
    virtual void supersede(const PortOutputs& outputs) = 0;
    /// Called just before ghosts are given these values.
    virtual void expectGhosts(const PortOutputs& /*outputs*/) {}
    /// Stores the messages and acts on them. It is called only if there are some.
    virtual void receive(std::span<const Message> messages) = 0;
    /// Evaluates the cells that are awake, and empties the wake set.
    virtual void evaluateAwake() = 0;
    /// Takes several dense rounds up to `horizon` as a RoundBatch. False if it has taken none.
    virtual bool takeBatch(Time /*horizon*/) { return false; }
    /// True while a step has to end now. Values that come from outside wait until it has ended.
    [[nodiscard]] virtual bool isEndingStep() const { return false; }
    /// True if the cell has an output pending.
    [[nodiscard]] virtual bool isBusy(rules::Slot /*cell*/) const { return false; }

    [[nodiscard]] Time now() const { return context_.now.time; }
    [[nodiscard]] bool isForcing() const { return forcing_; }
    /// The cells whose local rules read one of the quantities that have changed, or nothing if there are none.
    [[nodiscard]] std::optional<Bits> readersOf(const std::vector<bool>& changed) const;

    CellGrid grid_;
    RunContext& context_;

private:
    friend class SplitSpace;

    // The next members are the steps of a round, which a split space takes with exchanges between them. They may throw
    // RuleFault.
    [[nodiscard]] bool isForced() const { return forcing_ && !isEndingStep(); }
    /// When a series, an attribute, a post or a measure next wakes cells.
    [[nodiscard]] Time nextWaking() const {
        return std::min({grid_.series.nextTime(), grid_.attributesChangeAt, grid_.mail.nextTime(), measuredAt_});
    }
    /// True while a series or an attribute is yet to change, which must not wake the cells that rest.
    [[nodiscard]] bool tracksResting() const {
        return resting_ && !std::min(grid_.series.nextTime(), grid_.attributesChangeAt).isInfinite();
    }
    /// Wakes the cells that are not resting. It is used at the start, and for the readers of a series or an attribute
    /// that has changed.
    void wakeUnlessResting(Bits cells);
    void wakeByClocks();
    void emitForced();
    void emitOwn(bool due);
    /// Gives the changing attributes their next values, and wakes the cells that read them.
    void takeAttributes();
    void evaluate(std::span<const Message> inputs);
    /// True if no other component hears of the space's rounds, and no tool follows its evaluations.
    [[nodiscard]] bool canRunAlone() const;
    void takeRounds(Time horizon);
    /// Turns a RuleFault into a RunError.
    template <typename Action>
    void guarded(Action action) {
        grid_.environment.now = context_.now;
        try {
            action();
        } catch (const rules::RuleFault& fault) {
            grid_.reporter.fail(fault);
        }
    }

    /// True if no link and no rule reaches beyond the space.
    bool isSelfContained_;
    /// True if force() or endStep() awaits the next output(), even if the forced cells are all on other ranks.
    bool forcing_ = false;
    /// The values that force() has set, keyed by port and then by cell.
    std::map<std::size_t, std::map<rules::Slot, double>> forced_;
    /// For each rule list that reads a measure, the cells that use it; an empty set for the other lists.
    std::vector<Bits> readers_;
    /// The cells that have been evaluated in this instant; kept only if some rules read a measure.
    std::optional<NotedCells> justEvaluated_;
    /// The cells that a changed measure is about to wake, and the time at which it does so.
    Bits woken_;
    Time measuredAt_ = Time::infinity();
    std::optional<RestingCells> resting_;
};

}  // namespace tessera::simulation
