#pragma once

#include <functional>

#include "engine/model/expressions/code_writer.h"
#include "engine/model/expressions/name_resolver.h"

namespace tessera::model {

/// Writes the code of expressions, with their calls inlined and their sums unrolled over one space's neighbourhood. In
/// a graph, sums are loops.
///
/// An argument or a local name is computed once, into a register. So is a `let`, where an expression first uses it.
class Expander {
public:
    /// What definitions may expand to in one space, in instructions.
    static constexpr std::size_t mostExpanded = 1'000'000;

    Expander(const CellSpaceModel& space, NameResolver& names, const language::Reporter& reporter)
        : space_(space), names_(names), reporter_(reporter), writer_(space.dialect) {}

    Expression expand(const language::ExpressionSyntax& syntax);

private:
    /// What a name of a frame stands for: a place in the neighbourhood if its type says so, or else a register.
    struct Binding {
        const language::Definition::Name* name;
        std::uint32_t index;
    };
    using Frame = std::vector<Binding>;

    /// The numbers of a let's draws. It takes the same ones in every expression, and so has one value in an evaluation.
    struct LetDraws {
        std::vector<std::uint32_t> numbers;
        std::size_t taken = 0;
    };

    void write(const language::ExpressionSyntax& syntax, Frame& frame);
    void writePlain(const language::SyntaxNode& node);
    void writeGeometry(const language::SyntaxNode& node);
    void writePosition(const language::SyntaxNode& node);
    void writeName(const language::SyntaxNode& node, const Binding& binding);
    Binding bind(const language::Definition::Name& name, language::Span span);
    void writeCall(const language::SyntaxNode& node, Frame frame, std::uint32_t keepIn);
    void writeLet(const language::SyntaxNode& node);
    void writeSum(const language::SyntaxNode& node, Frame& frame);
    void writeUnrolledSum(const language::SyntaxNode& node, Frame& frame);
    void writeSumOverEdges(const language::SyntaxNode& node, Frame& frame);
    /// `step` takes the value on top, which starts as `initial`, one neighbour further.
    void writeLoop(double initial, const std::function<void()>& step);
    /// Names the share on top, and unless it is the first, joins it to the others.
    void takeShare(const language::SyntaxNode& node, std::uint32_t neighbour, bool first);
    /// Tells apart the neighbours that a draw is for.
    void writeSalt();
    /// Whether the neighbour counts. False if every one does, and nothing was written.
    bool writeGate(const language::Definition& sum, std::uint32_t neighbour, Frame& frame);
    void writeShare(const language::Definition& sum, bool gated, Frame& frame);
    [[nodiscard]] double overNone(const language::Function& sum) const;

    LetDraws& currentDraws() { return currentLet_ != nullptr ? *currentLet_ : ruleDraws_; }

    void emit(const Instruction& instruction);
    // These write implied instructions.
    void constant(double number);
    void operate(language::Operator operation);
    void call(std::string_view function, std::uint32_t operands);

    const CellSpaceModel& space_;
    NameResolver& names_;
    const language::Reporter& reporter_;
    CodeWriter writer_;
    /// The definitions in use, outermost first, by where they are used.
    std::vector<language::Span> uses_;
    std::size_t expanded_ = 0;
    std::uint32_t draws_ = 0;
    std::map<std::shared_ptr<const language::Definition>, LetDraws> letDraws_;
    /// Those outside all lets.
    LetDraws ruleDraws_;
    LetDraws* currentLet_ = nullptr;
    /// That of the innermost open loop, and of the one around the current let.
    std::uint32_t level_ = 0;
    std::uint32_t letLevel_ = 0;
    /// The registers of the lets that this expression has computed.
    std::map<const language::Definition*, std::uint32_t> lets_;
};

}  // namespace tessera::model
