#pragma once

#include "engine/rules/native/program.h"
#include "engine/simulation/kernels/kernel_text.h"

namespace tessera::rules {

/// Writes the rules of a Program into a kernel that works on doubles: one cell at a time, or eight under a mask.
class IrWriter : public KernelText {
public:
    static constexpr int rowLanes = 8;
    /// The size of a group of cells in a plane. The next planes of a kernel are aligned to it.
    static constexpr int rowBytes = rowLanes * sizeof(double);

    /// `lanes` is 1 or rowLanes.
    IrWriter(Program program, const CellLayout& layout, int lanes);

    Program program;

    /// The address of the current cells in a plane.
    Value plane(std::size_t index);
    Value value(Node node);
    /// Computes these nodes for the first four cells of a row and then for the others, if the processor's registers
    /// hold only four. It then has to keep half as many values at once.
    void computeByRegisters(std::span<const Node> nodes);
    /// True if the node's value needs a call that has not been written yet.
    [[nodiscard]] bool needsCall(Node node) const;
    /// A node for a value that is already computed.
    Node adopt(const Value& value, bool isTruth);

    /// Writes code that abandons a short cut unless a plain i1 holds, which it mostly does.
    using Require = std::function<void(const Value&)>;
    /// Writes a fast path to the end of the loop's iteration. What is written afterwards runs only if a Require
    /// abandons that path.
    void writeShortCut(const std::function<void(const Require&)>& write);

    /// Writes two paths that join again. `usual` is taken unless a Require abandons it, and has all cells active. No
    /// value that either path defines can be used afterwards.
    void writeEither(const std::function<void(const Require&)>& usual, const std::function<void()>& otherwise);

    /// Finds the first rule that holds in each of the `active` cells, and calls `fire(index, cells)` to write what
    /// happens then. Cells that get no rule with results are passed over.
    void writeRules(const Value& active, const std::function<void(std::size_t, const Value&)>& fire);

private:
    /// Values that were computed under a mask are known only until its block ends.
    struct Scope {
        std::size_t known;
        Value active;
    };

    /// Goes on with these cells, or to `otherwise` if there are none.
    void narrow(const Value& cells, const std::string& otherwise);
    [[nodiscard]] Scope scope() const { return {known_.size(), active_}; }
    void leave(const Scope& scope);

    /// The cost of the parts of these nodes that are not computed yet, roughly in instructions.
    [[nodiscard]] int cost(std::vector<Node> nodes) const;
    /// Whether skipping this much work is worth a branch, which in a row often goes the unexpected way.
    [[nodiscard]] bool isCostly(std::vector<Node> nodes) const;
    /// The conditions and results of the rules from `first` to `last`, or to the end of that list.
    [[nodiscard]] std::vector<Node> nodesOf(std::size_t first, std::size_t last) const;
    Value compute(Node node);

    // Writes a loop over a cell's edges. This and the next three functions are in ir_loops.cpp.
    Value fold(Node node);
    /// Runs the loop of each active lane by itself.
    Value foldEachLane(Node node);
    /// Computes those parts of a loop's step that are the same for every edge.
    void hoistFrom(Node step, std::uint32_t level);
    Value loadInLoop(Node node);

    // The next five functions are in ir_draws.cpp.
    /// Starts an empty cache of draws. Call it before the rules, in each iteration of the loop; until then, each draw
    /// is made anew.
    void forgetDraws();
    /// The first uniform numbers of this draw, in the active lanes of a row.
    Value firstUnits(std::uint32_t draw);
    /// For each cell, the number of the first draw that it is likely to need in the rules after the current one.
    Node laterDraw();
    Value cellIndices();
    Value indicesOfLanes();

    /// Makes the calls that these nodes need in every cell, so that no branch has to make them again.
    void makeSureCalls(std::vector<Node> nodes);

    Value valuesOf(Node node);
    Value gather(Node column, const Value& rows);
    Value position(std::size_t axis);
    /// Computes a node that needs a call only for the cells in which `needed` is `wanted`.
    Value lazily(Node node, const Value& needed, bool wanted);
    void writeRule(std::size_t index, const Value& waiting, const std::string& done,
                   const std::function<void(std::size_t, const Value&)>& fire);

    const CellLayout& layout_;
    /// An open loop's first edge, its current one, and the neighbour there.
    struct Turn {
        Value first;
        Value edge;
        Value source;
    };
    std::map<std::uint32_t, Turn> turns_;
    std::map<Node, Value> values_;
    std::vector<Node> known_;
    Value active_;
    /// The rule that is being written.
    std::size_t rule_ = 0;
    /// Variables for the last draw that each lane has made, and its number.
    Value drawn_;
    Value drawnNumbers_;
};

}  // namespace tessera::rules
