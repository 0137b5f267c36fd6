#pragma once

#include <functional>

#include "engine/model/expressions/name_resolver.h"
#include "engine/model/expressions/term_builder.h"

namespace tessera::model {

/// Turns the syntax of one space's expressions into terms. It inlines calls, and unrolls sums over a lattice's
/// neighbourhood. In a graph, sums are loops.
///
/// An argument or a local name is computed once. So is a `let`, until a variable that it reads is assigned.
class Expander {
public:
    static constexpr std::size_t mostExpanded = TermBuilder::mostExpanded;

    Expander(const CellSpaceModel& space, NameResolver& names, const language::Reporter& reporter)
        : space_(space), names_(names), reporter_(reporter), terms_(space) {}

    /// An expression with a formula of its own.
    Expression expand(const language::ExpressionSyntax& syntax);

    /// Starts the formula of a rule. Its expressions follow in the order in which they are evaluated.
    void begin();
    TermId next(const language::ExpressionSyntax& syntax);
    /// From now on, the variable has the value of this term.
    void assign(std::uint32_t variable, TermId value);
    [[nodiscard]] TermBuilder& terms() { return terms_; }

private:
    /// What a part of an expression stands for.
    struct Value {
        TermId term = noTerm;
        /// If it is a cell: its place in the neighbourhood or, in a graph, the level of its loop.
        std::optional<std::uint32_t> neighbour{};
    };

    /// A name of a frame, and its value.
    struct Binding {
        const language::Definition::Name* name;
        Value value;
    };
    using Frame = std::vector<Binding>;

    /// What one neighbour gives a sum. In a graph, one share stands for all the edges.
    struct Share {
        std::uint32_t neighbour = 0;
        /// True if the neighbour counts; none if every one does.
        TermId gate = noTerm;
        TermId value = noTerm;
    };

    /// The numbers of a let's draws. It takes the same ones in every expression, and so has one value in an evaluation.
    struct LetDraws {
        std::vector<std::uint32_t> numbers;
        std::size_t taken = 0;
    };

    Value write(const language::ExpressionSyntax& syntax, Frame& frame);
    Value writePlain(const language::SyntaxNode& node, std::span<const Value> operands);
    Value writeName(const language::SyntaxNode& node, const Binding& binding);
    Value writeDefined(const language::SyntaxNode& node, Frame& frame, Frame arguments);
    Binding bind(const language::Definition::Name& name, const Value& value, language::Span span);
    Value writeCall(const language::SyntaxNode& node, Frame frame);
    Value writeLet(const language::SyntaxNode& node);
    void forgetLets(Term::Fact fact);
    /// Tells apart the neighbours that a draw is for.
    TermId salt();

    // These are in expander_geometry.cpp.
    TermId writeGeometry(const language::SyntaxNode& node, const Value& cell);
    TermId writePosition(const language::SyntaxNode& node);
    TermId byParity(double even, double odd);

    // These are in expander_sums.cpp.
    Value writeSum(const language::SyntaxNode& node, Frame& frame);
    [[nodiscard]] std::string whyNoSum() const;
    /// Calls `visit` for each neighbour of a lattice, or once within a loop over the edges of a graph.
    void forEachNeighbour(const std::function<void(std::uint32_t)>& visit);
    TermId writeGate(const language::Definition& sum, std::uint32_t neighbour, Frame& frame);
    /// What a neighbour adds to the sum: its value if it counts, and otherwise what changes nothing.
    TermId contribution(const language::Definition& sum, const Share& share);
    /// Joins the shares one by one. `join` gets none as the value so far for the first share of a lattice.
    TermId joined(std::span<const Share> shares, double overNone,
                  const std::function<TermId(TermId, const Share&)>& join);
    [[nodiscard]] double overNone(const language::Function& sum) const;

    const CellSpaceModel& space_;
    NameResolver& names_;
    const language::Reporter& reporter_;
    TermBuilder terms_;
    std::uint32_t draws_ = 0;
    std::map<std::shared_ptr<const language::Definition>, LetDraws> letDraws_;
    LetDraws* currentLet_ = nullptr;
    /// The level of the innermost open loop, and that of the loop around the current let.
    std::uint32_t level_ = 0;
    std::uint32_t letLevel_ = 0;
    /// The lets that this rule has computed, and the variables that it has assigned.
    std::map<const language::Definition*, Value> lets_;
    std::map<std::uint32_t, TermId> assigned_;
};

}  // namespace tessera::model
