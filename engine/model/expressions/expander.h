#pragma once

#include <functional>

#include "engine/model/expressions/name_resolver.h"
#include "engine/model/expressions/neighbour_view.h"
#include "engine/model/model.h"
#include "engine/model/terms/array_builder.h"
#include "engine/model/terms/summation.h"

namespace tessera::model {

/// Turns the syntax of one space's expressions into terms. It inlines calls, takes arrays apart, and unrolls sums over
/// ranges and over a lattice's neighbourhood. In a graph, sums over the neighbours are loops.
///
/// An argument or a local name is computed once. So is a `let`, until a variable that it reads is assigned.
class Expander {
public:
    static constexpr std::size_t mostExpanded = TermBuilder::mostExpanded;

    /// The destination of an expression's value, such as a port.
    struct Target {
        /// The target's name in messages.
        std::string name;
        /// The shape that the target needs. It is unset if any shape will do.
        std::optional<ArraySizes> sizes = ArraySizes();
    };

    Expander(const CellSpaceModel& space, NameResolver& names, const language::Reporter& reporter)
        : space_(space), names_(names), reporter_(reporter), terms_(space), arrays_(space, terms_) {}

    /// Expands an expression into a new formula, with a result for each element of the target.
    Expression expand(const language::ExpressionSyntax& syntax, const Target& target);
    Expression expand(const language::ExpressionSyntax& syntax) { return expand(syntax, {"a condition"}); }

    /// Adds a further expression to the current formula, and returns a term for each element of the target. A rule's
    /// expressions are added in the order in which they are evaluated.
    std::vector<TermId> next(const language::ExpressionSyntax& syntax, const Target& target);
    /// Gives `count` terms by calling `write`, or Faults if the formula grows past the limit meanwhile.
    std::vector<TermId> withinLimit(std::size_t count, language::Span span,
                                    const std::function<std::vector<TermId>()>& write);
    // Call the next three functions within withinLimit().
    /// Expands an expression in `n` for one neighbour, and returns a term for each element of the target.
    std::vector<TermId> ofNeighbour(const language::Definition& value, std::uint32_t neighbour, const Target& target);
    /// Adds up, element by element, what `shareOf` gives for each neighbour, including those beyond an open border.
    std::vector<TermId> sumOverNeighbours(const language::Definition& written, std::size_t count,
                                          const std::function<std::vector<TermId>(std::uint32_t)>& shareOf);
    /// A term for the index, as CellLayout numbers them, of the neighbour that an expression stands for, or `?` for
    /// none.
    TermId placeOfNeighbour(const language::ExpressionSyntax& syntax);

    /// From now on, the expressions are measures. Their sums over cells and their functions over time become further
    /// quantities of the model. `space` is the index of this space in the model.
    void writeMeasuresOf(Model& model, std::size_t space);
    /// From now on, the variables have the values that they had before the rule.
    void forgetAssignments();
    /// From now on, the variable has the value of this term.
    void assign(std::uint32_t variable, TermId value);
    /// The shapes of the lets and local names so far, keyed by the offset of each name. Single numbers are left out.
    [[nodiscard]] const std::map<std::uint32_t, ArraySizes>& shapes() const { return shapes_; }
    [[nodiscard]] TermBuilder& terms() { return terms_; }

private:
    using Node = language::SyntaxNode;

    /// A name of a frame, and its value.
    struct Binding {
        const language::Definition::Name* name;
        Value value;
    };
    using Frame = std::vector<Binding>;

    /// The numbers of a let's random draws. The let uses the same numbers in every expression, and so has one value
    /// within an evaluation.
    struct LetDraws {
        std::vector<std::uint32_t> numbers;
        std::size_t taken = 0;
    };

    std::vector<TermId> rootsOf(const language::ExpressionSyntax& syntax, Frame frame, const Target& target);
    Value write(const language::ExpressionSyntax& syntax, Frame& frame);
    Value writeNode(const Node& node, std::span<const Value> operands, Frame& frame);
    /// Writes an operator, or a function of numbers.
    Value writeOperation(const Node& node, std::span<const Value> operands);
    /// Writes a call of `post`, whose inbox may be an array.
    Value writePost(const Node& node, std::span<const Value> operands);
    TermId writeSingle(const Node& node, std::span<const TermId> operands);
    Value writeName(const Node& node, const Binding& binding);
    Value writeDefined(const Node& node, std::span<const Value> operands, Frame& frame);
    Binding bind(const language::Definition::Name& name, const Value& value, language::Span span);
    Value writeCall(const Node& node, Frame frame);
    Value writeLet(const Node& node);
    /// Returns the value with a Named term around each of its terms. The inspector shows `parts` with it.
    Value labelled(const Term& label, Value value, std::span<const Binding> parts = {});
    /// Wraps a further mention of a name in a Use term. An array keeps its terms, so that taking one element costs
    /// nothing for the others.
    Value mentioned(Value value, const Node& node, language::Type type);
    /// Drops the cached lets and arrays that have this fact.
    void forget(Term::Fact fact);
    /// A term that gives each neighbour of a loop its own random draw.
    TermId salt();

    // The functions that read ports, variables and tables; they are defined in expander_readings.cpp.
    Value writeCell(const Node& node);
    Value writeVariable(const Node& node);
    Value writeColumns(const Node& node, std::span<const Value> key);
    /// Reads the port or attribute, or the array of them, that the node names.
    Value readPort(const Value& cell, const Node& node);
    Value readPortAt(std::uint32_t neighbour, const Node& node);
    /// Makes an array once for a formula, by giving `read` the node with the name of each element.
    Value readArray(const std::string& key, const NamedArray& array, const Node& node,
                    const std::function<TermId(const Node&)>& read);
    /// What `read` gives for the neighbour that a value stands for. The result is `?` in a cell that has chosen none.
    Value atCell(const Value& cell, const Node& node, const std::function<Value(std::uint32_t)>& read);

    // The functions for the positions of cells; they are defined in expander_geometry.cpp.
    Value writeGeometry(const Node& node, const Value& cell);
    /// Writes `at(n, x)`, the value of x as the neighbour n sees it.
    Value writeAt(const Node& node, const Value& cell, const Value& value);
    TermId measure(const Node& node, std::uint32_t neighbour);
    TermId writePosition(const Node& node);
    TermId byParity(double even, double odd);
    /// The neighbour at an offset, on the grid of a scenario.
    Choice edgeAt(const Node& node);

    // The functions for sums; they are defined in expander_sums.cpp.
    Value writeOfArrays(const Node& node, std::span<const Value> operands);
    Value writeSum(const Node& node, Frame& frame);
    Value joinShares(const Node& node, Frame& frame);
    Value writeFold(const Node& node, Frame& frame);
    Value writeRows(const Node& node, Frame& frame);
    /// Calls `visit` for each iteration of a sum, with its neighbour or index in the frame. Returns a fault if it
    /// cannot.
    std::optional<TermId> forEachTurn(const Node& node, Frame& frame, const std::function<void(const Turn&)>& visit);
    /// Calls `visit` with the level of a loop over the edges of a graph. Gives a fault if there can be no such loop.
    std::optional<TermId> inLoop(const Node& node, const std::function<void(std::uint32_t)>& visit);
    /// The condition under which an iteration counts. The value has neither a term nor an array if it always counts.
    Value writeGate(const language::Definition& sum, const Turn& turn, Frame& frame);

    // The functions for measures; they are defined in expander_measures.cpp.
    Value writeOverCells(const Node& node, Frame& frame);
    Value writeOverTime(const Node& node, const Value& operand);
    TermId writeOutput(const Node& node);
    /// Adds a quantity to the model, and gives the term that reads it.
    TermId addQuantity(Quantity quantity, TermId value);

    const CellSpaceModel& space_;
    NameResolver& names_;
    const language::Reporter& reporter_;
    TermBuilder terms_;
    ArrayBuilder arrays_;
    std::map<std::uint32_t, ArraySizes> shapes_;
    std::uint32_t draws_ = 0;
    std::map<std::shared_ptr<const language::Definition>, LetDraws> letDraws_;
    LetDraws* currentLet_ = nullptr;
    /// The level of the innermost open loop, and the level of the loop around the current let.
    std::uint32_t level_ = 0;
    std::uint32_t letLevel_ = 0;
    /// The lets that this rule has computed, the arrays that it has read, and the variables that it has assigned.
    std::map<const language::Definition*, Value> lets_;
    std::map<std::string, Value> read_;
    std::map<std::uint32_t, TermId> assigned_;
    /// The model whose measures are being written, or null while other expressions are.
    Model* measured_ = nullptr;
    std::size_t placeOfSpace_ = 0;
    /// True while a sum over cells is being written.
    bool inCells_ = false;
};

}  // namespace tessera::model
