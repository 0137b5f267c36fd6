#pragma once

#include "engine/model/cell_space_model.h"

namespace tessera::model {

/// Adds terms to the formula of one rule. It gives each its type, its facts and its guard.
class TermBuilder {
public:
    /// Thrown to give up an expression that grows past the limit.
    struct TooLarge {};

    /// What definitions may expand to in one space, in terms.
    static constexpr std::size_t mostExpanded = 1'000'000;

    explicit TermBuilder(const CellSpaceModel& space) : space_(space) {}

    /// Starts another formula.
    void begin();
    [[nodiscard]] const std::shared_ptr<Formula>& formula() const { return formula_; }
    [[nodiscard]] const Term& operator[](TermId id) const { return (*formula_)[id]; }
    [[nodiscard]] bool isTooLarge() const { return expanded_ > mostExpanded; }

    TermId add(Term term, std::span<const TermId> operands = {});
    TermId add(const Term& term, std::initializer_list<TermId> operands) { return add(term, std::span(operands)); }

    // These add terms that the author did not write. They have the span of the innermost use.
    TermId implied(Term term, std::initializer_list<TermId> operands = {});
    TermId number(double value) { return implied({.number = value}); }
    TermId operate(language::Operator operation, std::initializer_list<TermId> operands,
                   Term::Guard guard = Term::Guard::Everywhere);
    TermId call(std::string_view function, std::initializer_list<TermId> operands,
                Term::Guard guard = Term::Guard::Everywhere);
    /// Marks implied terms as the whole of what is written at the innermost use.
    TermId whole(TermId id) { return add({.kind = Term::Kind::Named, .span = uses.back()}, {id}); }

    /// Where the definitions that are being expanded are used, outermost first.
    std::vector<language::Span> uses;

private:
    [[nodiscard]] int factsOf(const Term& term, std::span<const TermId> operands) const;
    [[nodiscard]] Term::Guard guardOf(const Term& term, std::span<const TermId> operands) const;

    const CellSpaceModel& space_;
    std::shared_ptr<Formula> formula_;
    std::size_t expanded_ = 0;
};

}  // namespace tessera::model
