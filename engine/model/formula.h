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

/// The index of a Term in its Formula.
using TermId = std::uint32_t;
inline constexpr TermId noTerm = UINT32_MAX;

/// One node of a Formula: a number, a reading, or an operation on earlier terms. A condition is 1, 0 or `?`.
struct Term {
    enum class Kind : std::uint8_t {
        Number,
        /// The port or attribute `layer` of `neighbour`.
        Read,
        /// The state variable `variable`. If the rule has assigned it, the operand is the assigned value.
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
        /// The value of the column `edges` on the edge from `neighbour` in a graph. Without `edges`, the index of that
        /// edge among the cell's edges.
        Edge,
        /// The running value of the loop at `level`. The operand is its initial value.
        Carried,
        /// The loop at `level`, over the edges of a graph. Its operands are its Carried term and the next running
        /// value. It is implied unless the author wrote it as a `fold`.
        Fold,
        /// Passes on its operand, a computed index of an array. It stops the run unless the index is below `element`.
        Index,
    };

    /// What a Named term stands for. It makes no difference to the value.
    enum class Role : std::uint8_t {
        /// A whole call, let or sum.
        Whole,
        /// An argument or a local name.
        Local,
        /// An argument or a local name that stands for `neighbour`.
        Neighbour,
        /// The contribution of `neighbour` to a sum.
        Share,
        /// The contribution of the index `number` of a range to a sum.
        ShareOfIndex,
    };

    /// In which cells the later operands have their effects and faults. Short-circuiting shows in no other way, so
    /// evaluators need not branch.
    enum class Guard : std::uint8_t {
        Everywhere,
        /// The second operand has effects only where the first does not settle the operation.
        Unsettled,
        /// The second operand has effects only where the first is true, and a third only where it is not.
        Chosen,
    };

    /// Properties that a term has if it, or any term that it is computed from, has them.
    enum Fact : std::uint16_t {
        /// Evaluating the term does more than give a value. A Use has no effects, since its Named term has had them.
        HasEffects = 1 << 0,
        /// The term has an effect that only the chosen branch of an `if` may have. A Use has none.
        Stores = 1 << 1,
        /// The term has effects or sees those of others, so it has to be evaluated where it is written.
        IsOrdered = 1 << 2,
        Draws = 1 << 3,
        ReadsVariable = 1 << 4,
        VariesByCell = 1 << 5,
        VariesInTime = 1 << 6,
        /// The term may stop the run for a bad index, which a condition around it can prevent. A Use does not.
        ChecksIndex = 1 << 7,
        /// The term has a wrong shape or index. That is an error only if a result needs the term.
        IsMistaken = 1 << 8,
    };

    /// How deep loops may nest.
    static constexpr std::uint32_t mostLevels = 6;
    /// The `text` of `portValue(thisPort)`.
    static constexpr std::uint32_t thisPort = UINT32_MAX;

    Kind kind = Kind::Number;
    language::Operator operation = language::Operator::Add;
    /// The number of operands.
    std::uint32_t operands = 0;
    double number = 0;
    const language::Function* function = nullptr;
    const Table::Column* column = nullptr;
    const EdgeColumn* edges = nullptr;
    /// An index in the neighbourhood. In a graph it is 0 for the cell itself, and otherwise `level`.
    std::uint32_t neighbour = 0;
    /// The loop that the term belongs to, or whose neighbour it reads. The outermost loop is 1, and 0 is none.
    std::uint32_t level = 0;
    /// The port or attribute that the term reads; attributes are numbered after the ports. `stateCount` uses it too.
    std::uint32_t layer = 0;
    std::uint32_t variable = 0;
    std::uint32_t element = 0;
    /// The number of a random draw in its space, which keys its stream.
    std::uint32_t draw = 0;
    /// An index in the space's `texts`: a fault's message, or the port of `send` or `portValue`. For a measure it is
    /// the index of its quantity, and for `post` the index of the inbox.
    std::uint32_t text = 0;
    language::Span span{};
    /// Where the name of a Named term is defined.
    language::Span name{};
    Role role = Role::Whole;
    Guard guard = Guard::Everywhere;
    /// True if the author did not write the term, as with a step of a sum.
    bool implied = false;
    bool isCondition = false;
    /// The order of the time derivative, per second, that a Read or a Variable gives. 0 is the value itself.
    std::uint8_t order = 0;
    /// True for a draw within a loop, whose last operand is not an argument but tells the neighbours apart.
    bool salted = false;

    /// The term's Fact bits. Formula::add adds those of the operands, and sets the members below.
    std::uint16_t facts = 0;
    /// A bit for each loop outside which the term has no value.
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
    /// True if the term only passes on the value of its last operand.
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
    /// The operands of a term. The result is valid until the next term is added.
    [[nodiscard]] std::span<const TermId> operandsOf(TermId id) const {
        return std::span(operands_).subspan(terms_[id].firstOperand, terms_[id].operands);
    }
    /// The roots and all the terms that they are computed from, in order.
    [[nodiscard]] std::vector<TermId> termsOf(std::span<const TermId> roots) const;

    /// Extends `constants` to cover all the terms. `assume`, if given, supplies values for the terms that have no
    /// operands and are not constant.
    void fold(language::Numerics numerics, Constants& constants,
              const std::function<std::optional<double>(const Term&)>& assume = {}) const;

private:
    [[nodiscard]] std::optional<double> constantOf(TermId id, language::Numerics numerics,
                                                   const Constants& constants) const;

    std::vector<Term> terms_;
    std::vector<TermId> operands_;
};

}  // namespace tessera::model
