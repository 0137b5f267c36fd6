#pragma once

#include <functional>
#include <string>

#include <fmt/format.h>

#include "engine/rules/native/program.h"

namespace tessera::rules {

/// Writes rules as the text of LLVM's intermediate representation, to be compiled into a Kernel.
/// That is a loop whose body handles one cell, or eight adjacent ones (its lanes) under a mask. Values are named by
/// their text, such as `%12`.
class IrWriter {
public:
    using Value = std::string;

    static constexpr int rowLanes = 8;

    /// Starts the loop, whose counter is `%i`. `lanes` is 1 or rowLanes.
    IrWriter(Program program, const CellLayout& layout, int lanes);
    /// Ends the loop, adds what `after` writes, and gives the module. Its function is `kernel`.
    /// The counter goes up by `step`, which the loop has computed at its start.
    std::string finish(const Value& step = "1", const std::function<void()>& after = {});

    Program program;
    /// The types of numbers and of truth values.
    const std::string real;
    const std::string mask;

    template <typename... Arguments>
    void line(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
        body_ += fmt::format(format, std::forward<Arguments>(arguments)...) + '\n';
    }
    template <typename... Arguments>
    Value define(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
        return defineIn(body_, fmt::format(format, std::forward<Arguments>(arguments)...));
    }
    /// An instruction that runs once, before the loop.
    Value hoist(const std::string& instruction);
    /// A member of the KernelCall, by its offset, and an element of an array of pointers there.
    Value field(std::size_t offset, const char* type = "ptr");
    Value entry(std::size_t offset, std::size_t index);
    Value element(const char* type, const Value& array, const Value& index) {
        return define("getelementptr {}, ptr {}, i64 {}", type, array, index);
    }
    /// The address of the current cells in a plane.
    Value plane(std::size_t index);
    Value variable(const std::string& type, const Value& first = {});
    Value broadcast(const std::string& type, const Value& scalar);

    /// The first of the current cells. Set it before anything is evaluated.
    void setSlot(const Value& slot) { slot_ = slot; }
    Value value(Node node);
    /// A node for a value that is already computed.
    Node adopt(const Value& value, bool isTruth);
    /// Goes on to the loop's next turn unless `condition`, a plain i1, holds.
    void continueUnless(const Value& condition) { branch(condition, "next"); }

    /// Finds the first rule that holds in each of the `active` cells, and calls `fire(index, cells)` to write what
    /// happens then. Cells that get no rule with results are passed over.
    void writeRules(const Value& active, const std::function<void(std::size_t, const Value&)>& fire);

private:
    /// Values that were computed under a mask are known only until its block ends.
    struct Scope {
        std::size_t known;
        Value active;
    };

    Value defineIn(std::string& text, const std::string& instruction);
    [[nodiscard]] std::string typeOf(const std::string& scalar) const;
    [[nodiscard]] Value literal(const std::string& type, const std::string& text) const;
    std::string newLabel() { return fmt::format("b{}", names_++); }
    void startBlock(const std::string& label);
    void jumpTo(const std::string& label);
    void branch(const Value& condition, const std::string& otherwise);
    /// Goes on with these cells, or to `otherwise` if there are none.
    void narrow(const Value& cells, const std::string& otherwise);
    [[nodiscard]] Scope scope() const { return {known_.size(), active_}; }
    void leave(const Scope& scope);

    /// Of what is not computed yet, roughly in instructions.
    [[nodiscard]] int cost(std::vector<Node> nodes) const;
    /// Whether skipping this much work is worth a branch, which in a row often goes the unexpected way.
    [[nodiscard]] bool isCostly(std::vector<Node> nodes) const;
    /// The conditions and results of the rules from `first` to `last`, or to the end of that list.
    [[nodiscard]] std::vector<Node> nodesOf(std::size_t first, std::size_t last) const;
    Value compute(Node node);
    /// Makes the calls that these nodes need in every cell, so that no branch has to make them again.
    void makeSureCalls(std::vector<Node> nodes);
    [[nodiscard]] bool needsCall(Node node) const;
    /// The elements of an array at `distances` from `here`, the address of the current cells in it.
    Value load(const char* type, const Value& here, CellLayout::Distances distances);
    /// The same of the array of bytes at this offset in the KernelCall, as truth values.
    Value flag(std::size_t offset, CellLayout::Distances distances);
    Value gather(const Graph::Entry& column, const Value& rows);
    Value position(std::size_t axis);
    Value call(const Graph::Entry& entry);
    /// Computes a node that needs a call only for the cells in which `needed` is `wanted`.
    Value lazily(Node node, const Value& needed, bool wanted);
    void writeRule(std::size_t index, const Value& waiting, const std::string& done,
                   const std::function<void(std::size_t, const Value&)>& fire);

    const CellLayout& layout_;
    int lanes_;
    std::string head_;
    std::string body_;
    std::string block_ = "loop";
    std::size_t names_ = 0;
    std::map<std::string, Value> hoisted_;
    /// The definitions of the columns that are used.
    std::map<std::uint32_t, std::string> columns_;
    std::map<Node, Value> values_;
    std::vector<Node> known_;
    Value slot_;
    Value active_;
};

}  // namespace tessera::rules
