#pragma once

#include <vector>

#include "engine/rules/environment.h"

namespace tessera::rules {

/// Evaluates the expressions of rules, and is the reference for what they mean.
/// It runs each instruction for a whole batch of cells, so that decoding costs little per cell.
class Interpreter {
public:
    /// One cell's evaluation of an expression: a copy of each term that it computed, and the value of that copy.
    /// A loop has become a copy of its step for each edge, with the neighbours numbered as CellLayout does.
    struct EvaluationTrace {
        model::Formula terms;
        std::vector<double> values;
        /// For each of the expression's terms, its last copy, or noTerm if the evaluation did not reach it.
        std::vector<model::TermId> copyOf;
        std::optional<RuleFault> fault;
    };

    explicit Interpreter(const Environment& environment) : env_(environment) {}

    /// The expression's value in each cell, valid until the next call. Further results follow in rows of batchSize
    /// values. Throws RuleFault.
    /// `trace` gets what each instruction leaves on top in the first cell, each time that it runs. `steps` gets those
    /// instructions, with the neighbours of a graph numbered as that cell's.
    const double* evaluate(const model::Expression& expression, Cells cells, std::vector<double>* trace = nullptr,
                           std::vector<model::Instruction>* steps = nullptr);

    EvaluationTrace follow(const model::Expression& expression, Slot cell);

    /// What a cell sees of one of its neighbours, as CellLayout numbers them.
    double read(Slot cell, std::size_t neighbour, std::size_t port);

    /// Turns side effects on or off. While they are off, `send`, `post` and `setArg` do nothing.
    void setSending(bool sending) { sending_ = sending; }

private:
    /// A loop over the edges of a graph, while it runs.
    struct Turn {
        /// The index of the current edge among each cell's edges.
        std::uint32_t edge = 0;
        const model::Instruction* start = nullptr;
        Cells outside;
    };

    void run(const model::Expression& expression, Cells cells, std::vector<double>* trace,
             std::vector<model::Instruction>* steps);
    /// Executes a Loop or a Repeat, and returns the instruction after which the code goes on.
    const model::Instruction* turn(const model::Instruction* instruction);
    [[nodiscard]] model::Instruction asTaken(model::Instruction instruction) const;
    /// Converts an instruction's neighbour index, which in a graph is a loop's level, to CellLayout's numbering.
    [[nodiscard]] std::size_t neighbourAt(std::size_t index) const {
        return env_.layout.graph() != nullptr && index > 0 ? 1 + turns_[index].edge : index;
    }
    void loadEdge(const model::Instruction& instruction, double* result) const;
    void countOverEdges(std::size_t port, double* wanted) const;
    void execute(const model::Instruction& instruction, double* result);
    void name(const model::Instruction& instruction, double* operands);
    void loadInside(std::size_t neighbour, double* result) const;
    void lookUp(const model::Instruction& instruction, double* key) const;
    void loadNeighbour(std::size_t neighbour, std::size_t port, double* result, int order = 0) const;
    void followTrend(std::size_t trend, std::optional<std::size_t> neighbour, double* values, int order) const;
    void applyNative(const model::Instruction& instruction, double* a) const;
    void useArguments(const model::Instruction& instruction, double* key) const;
    void operate(const model::Instruction& instruction, double* a) const;
    void call(const model::Instruction& instruction, double* a) const;
    void applyPure(const model::Instruction& instruction, double* a) const;
    void draw(const model::Instruction& instruction, double* a) const;
    void count(std::size_t port, double* wanted) const;
    void position(const model::Instruction& instruction, double* axis) const;
    void send(const model::Instruction& instruction, double* value) const;
    void post(const model::Instruction& instruction, double* operands) const;
    void makeTuples(const model::Instruction& instruction, double* elements) const;
    void takeElements(const model::Instruction& instruction, double* tuples) const;
    void checkIndices(const model::Instruction& instruction, const double* indices) const;
    void pushGuard(language::Operator operation, const double* left);
    void requireNumbers(const model::Instruction& instruction, const double* operands) const;
    [[nodiscard]] bool live(std::size_t lane) const { return guards_.empty() || guards_.back()[lane]; }

    /// Counts instructions times cells, and now and then lets the run be stopped.
    void countWork(std::size_t instructions);

    const Environment& env_;
    Cells cells_;
    std::size_t workSincePoll_ = 0;
    /// Rows of batchSize values. An instruction's operands are adjacent rows, and its result replaces the first.
    std::vector<double> stack_;
    std::vector<double> registers_;
    std::vector<std::vector<bool>> guards_;
    bool sending_ = true;
    /// The running loops, indexed by their level of nesting.
    std::array<Turn, model::Instruction::mostLevels + 1> turns_;
    // A batch of a graph, with the cells that have the most edges first, so that a loop works on ever fewer of the
    // first lanes.
    std::vector<std::uint64_t> order_;
    std::vector<Slot> sorted_;
    std::vector<double> unsorted_;
};

}  // namespace tessera::rules
