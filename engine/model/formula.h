#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "engine/base/geometry/cell_graph.h"
#include "engine/language/syntax.h"
#include "engine/model/table.h"

namespace tessera::model {

/// The place of a Term in its Formula.
using TermId = std::uint32_t;
inline constexpr TermId noTerm = UINT32_MAX;

/// One node of a Formula: a number, a reading, or an operation on earlier terms. A condition is 1, 0 or `?`.
struct Term {
    enum class Kind : std::uint8_t {
        Number,
        /// The port or attribute `layer` of `neighbour`.
        Read,
        /// The state variable `variable`. If the rule has assigned it, its operand is the value that it got.
        Variable,
        Operation,
        Call,
        /// A CD++ tuple of its operands, and the element `element` of such a tuple.
        Tuple,
        Element,
        /// Stops the run with the message `text`.
        Fault,
        /// Gives the value of its last operand a name, or marks the whole of a call, a let or a sum. The other operands
        /// are the call's arguments and local names.
        Named,
        /// A further mention of a name. Its operand is the Named term.
        Use,
        /// True if `neighbour` is a cell, and not beyond an open border.
        Inside,
        /// True if the cell's parity on its lattice is odd.
        Odd,
        /// `column` of a table at the key that is its operand, or `column` of a series now.
        Column,
        /// `edges` on the edge from `neighbour` in a graph. Without `edges`, the place of that edge among the cell's.
        Edge,
        /// The value so far of the loop at `level`, which starts as its operand.
        Carried,
        /// The loop at `level`, over the edges of a graph. Its operands are its Carried term and the next value of
        /// that. It is implied unless the author wrote it as a `fold`.
        Fold,
        /// Its operand, which is a computed index of an array. It stops the run unless that is below `element`.
        Index,
    };

    /// What a Named term stands for. It makes no difference to the value.
    enum class Role : std::uint8_t {
        /// All of a call, a let or a sum.
        Whole,
        /// An argument or a local name.
        Local,
        /// An argument or a local name that stands for `neighbour`.
        Neighbour,
        /// What `neighbour` gives a sum.
        Share,
        /// What the index `number` of a range gives a sum.
        ShareOfIndex,
    };

    /// Where the later operands have their effects and faults. That is all there is to see of short-circuiting, so
    /// evaluators need not branch.
    enum class Guard : std::uint8_t {
        Everywhere,
        /// The second operand has them where the first does not settle the operation.
        Unsettled,
        /// The second operand has them where the first is true, and a third where it is not.
        Chosen,
    };

    /// What is true of a term or of anything that it is computed from.
    enum Fact : std::uint16_t {
        /// Evaluating it can be noticed by more than its value. A Use has no effects, since its name has had them.
        HasEffects = 1 << 0,
        /// It has an effect that only the chosen branch of an `if` may have. A Use has none.
        Stores = 1 << 1,
        /// It has effects or sees those of others, so it has to be evaluated where it is written.
        IsOrdered = 1 << 2,
        Draws = 1 << 3,
        ReadsVariable = 1 << 4,
        VariesByCell = 1 << 5,
        VariesInTime = 1 << 6,
        /// It may stop the run for an index, which a condition around it can prevent. A Use does not.
        ChecksIndex = 1 << 7,
        /// It has a wrong shape or index. That is an error only if a result needs it.
        IsMistaken = 1 << 8,
    };

    /// How deep loops may nest.
    static constexpr std::uint32_t mostLevels = 6;
    /// The `text` of `portValue(thisPort)`.
    static constexpr std::uint32_t thisPort = UINT32_MAX;

    Kind kind = Kind::Number;
    language::Operator operation = language::Operator::Add;
    /// How many operands it has.
    std::uint32_t operands = 0;
    double number = 0;
    const language::Function* function = nullptr;
    const Table::Column* column = nullptr;
    const EdgeColumn* edges = nullptr;
    /// A place in the neighbourhood. In a graph it is 0 for the cell itself, and otherwise `level`.
    std::uint32_t neighbour = 0;
    /// The loop that it belongs to, or whose neighbour it reads. The outermost is 1, and 0 is none.
    std::uint32_t level = 0;
    /// A port or, beyond the ports, an attribute. `stateCount` has one too.
    std::uint32_t layer = 0;
    std::uint32_t variable = 0;
    std::uint32_t element = 0;
    /// The number of a random draw in its space, which keys its stream.
    std::uint32_t draw = 0;
    /// A place in the space's `texts`: a fault's message, or the port of `send` or `portValue`. For a measure it is the
    /// place of its quantity, and for `post` that of the inbox.
    std::uint32_t text = 0;
    language::Span span{};
    /// Where the name of a Named term is defined.
    language::Span name{};
    Role role = Role::Whole;
    Guard guard = Guard::Everywhere;
    /// The author did not write it: it is a step of a sum, or the like.
    bool implied = false;
    bool isCondition = false;
    /// A Read or a Variable gives this derivative of its trend, per second.
    std::uint8_t order = 0;
    /// The last operand of a draw within a loop is no argument, but tells the neighbours apart.
    bool salted = false;

    /// Formula::add adds the facts of the operands, and sets the members below.
    std::uint16_t facts = 0;
    /// A bit for each loop outside which it has no value.
    std::uint16_t levels = 0;
    std::uint32_t firstOperand = 0;

    [[nodiscard]] bool has(Fact fact) const { return (facts & fact) != 0; }
    [[nodiscard]] bool calls(language::Function::Form form) const {
        return kind == Kind::Call && function->form == form;
    }
    [[nodiscard]] bool calls(language::Function::Trait trait) const {
        return kind == Kind::Call && function->has(trait);
    }
    [[nodiscard]] bool applies(language::Operator which) const { return kind == Kind::Operation && operation == which; }
    [[nodiscard]] std::optional<double> literal() const {
        return kind == Kind::Number ? std::optional(number) : std::nullopt;
    }
    /// It only passes on the value of its last operand.
    [[nodiscard]] bool isAlias() const {
        return kind == Kind::Named || kind == Kind::Use || (kind == Kind::Variable && operands > 0);
    }
};

/// The one checked form of rules: a typed graph of terms, each with its place in the source and after its operands.
///
/// Names are resolved, calls are inlined, arrays are taken apart into their elements and, on a lattice, sums are
/// unrolled. All the expressions of a rule lie in one formula and share its lets. Folding, differentiation, the
/// inspector, the printer and both engines start from it.
class Formula {
public:
    /// For each term, its value if that is the same in every cell and at every time.
    using Constants = std::vector<std::optional<double>>;

    TermId add(Term term, std::span<const TermId> operands = {});

    [[nodiscard]] const Term& operator[](TermId id) const { return terms_[id]; }
    [[nodiscard]] std::size_t size() const { return terms_.size(); }
    /// Valid until the next term is added.
    [[nodiscard]] std::span<const TermId> operandsOf(TermId id) const {
        return std::span(operands_).subspan(terms_[id].firstOperand, terms_[id].operands);
    }
    /// The roots and all the terms that they are computed from, in order.
    [[nodiscard]] std::vector<TermId> termsOf(std::span<const TermId> roots) const;

    /// Extends `constants` to all the terms. `assume`, if given, supplies the terms without operands that are not
    /// constant.
    void fold(language::Numerics numerics, Constants& constants,
              const std::function<std::optional<double>(const Term&)>& assume = {}) const;

private:
    [[nodiscard]] std::optional<double> constantOf(TermId id, language::Numerics numerics,
                                                   const Constants& constants) const;

    std::vector<Term> terms_;
    std::vector<TermId> operands_;
};

}  // namespace tessera::model
