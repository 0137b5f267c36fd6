#pragma once

#include "engine/simulation/rule_cells/pending_outputs.h"

namespace tessera::simulation {

/// A fast path for rounds in which many cells are evaluated together, as in a cellular automaton: it runs them through
/// a row kernel. It takes only cells that have nothing pending, and only outputs with one delay.
class RowRounds {
public:
    /// `steps` is null if the run has none.
    RowRounds(CellGrid& grid, OutputStage& outputs, PendingOutputs& pending, Steps* steps);

    /// Evaluates a dense round with the kernel, and takes the cells that it evaluates out of the wake set. It also
    /// takes out, and returns, those that still have to be evaluated but whose firings it has counted.
    std::vector<rules::Slot> evaluate();
    /// Takes several dense rounds up to `horizon` as a RoundBatch. Returns false if it has taken none.
    bool takeBatch(Time horizon);

private:
    std::string writeKernel(const rules::Program& program);
    bool isWorthwhile();
    /// Sets how many dense rounds go without the kernel: more after each round in a row in which it was `useless`.
    void backOff(bool useless);
    /// Decides from the last of some rounds whether the next kernel tries its short cut, and whether the rows keep the
    /// outputs.
    void endRound(std::size_t woken, std::size_t rounds);
    bool prepare(Bits& awake);
    void offerSets(Bits& awake);
    /// Moves the cells that are busy or have input from `awake` to `blocked_`. False if there can be none.
    bool setBlockedAside(Bits& awake);
    void chooseDelay();
    void run(rules::Kernel kernel, Bits::Span span, std::size_t cells, bool takesAll);
    /// Counts these cells as firings of the first rule.
    void tallyAll(const Bits& cells, std::size_t count);
    void planSteps(Bits& evaluated);

    CellGrid& grid_;
    OutputStage& outputs_;
    PendingOutputs& pending_;
    Steps* steps_;
    rules::NativeRules::Job job_;
    /// The number of cells that one iteration of the kernel's loop takes.
    std::size_t lanes_ = 0;
    bool triesBytes_ = true;
    /// False if the kernel works on bytes, and a result may not fit.
    bool holdsAllResults_ = true;
    bool triesShortCut_ = false;
    /// The number of rounds in a row in which nearly every evaluated cell has had a changed output.
    std::size_t changingRounds_ = 0;

    /// The delay that this round's outputs are expected to have, in milliseconds.
    double delay_ = 0;
    /// The number of dense rounds still to go without the kernel.
    std::size_t rest_ = 0;
    std::size_t nextRest_ = 0;

    RoundBatch batch_{grid_};
    std::vector<void*> arrays_;
    Bits blocked_;
    Bits left_;
    Bits counted_;
    Bits stepping_;
};

}  // namespace tessera::simulation
