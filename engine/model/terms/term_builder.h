#pragma once

#include "engine/model/cell_space_model.h"

namespace tessera::model {

/// Adds terms to the formula of one rule. It gives each its type, its facts and its guard.
class TermBuilder {
public:
    /// Thrown to give up an expression that grows past the limit.
    struct TooLarge {
        language::Span span;
    };

    /// The most terms that the definitions of one space may expand to.
    static constexpr std::size_t mostExpanded = 1'000'000;

    explicit TermBuilder(const CellSpaceModel& space) : space_(space) {}

    /// Starts another formula.
    void begin();
    [[nodiscard]] const std::shared_ptr<Formula>& formula() const { return formula_; }
    [[nodiscard]] const Term& operator[](TermId id) const { return (*formula_)[id]; }
    [[nodiscard]] bool isTooLarge() const { return expanded_ > mostExpanded; }

    /// Charges work that makes no terms against the limit, as if it had made this many.
    void charge(std::size_t terms);
    /// The term's value, if that is known on loading.
    [[nodiscard]] std::optional<double> constant(TermId id);

    /// Adds a term. It leaves out the side of a choice that a constant condition rules out, if that side has a mistake
    /// or the choice lies in a sum over a range. So `if(k = 0, x, a!(k - 1))` is valid.
    TermId add(Term term, std::span<const TermId> operands = {});
    TermId add(const Term& term, std::initializer_list<TermId> operands) { return add(term, std::span(operands)); }

    // The next four functions add terms that the author did not write, with the span of the innermost use.
    TermId implied(Term term, std::initializer_list<TermId> operands = {});
    TermId number(double value) { return implied({.number = value}); }
    TermId operate(language::Operator operation, std::initializer_list<TermId> operands,
                   Term::Guard guard = Term::Guard::Everywhere);
    TermId call(std::string_view function, std::initializer_list<TermId> operands,
                Term::Guard guard = Term::Guard::Everywhere);
    /// Adds a term for a wrong shape or index, at the innermost use.
    TermId mistake(std::string message);
    /// The span and the message of the mistake that a term depends on.
    [[nodiscard]] std::pair<language::Span, std::string> mistakeIn(TermId id) const;
    /// Marks implied terms as the whole of what is written at the innermost use.
    TermId whole(TermId id) { return add({.kind = Term::Kind::Named, .span = innermostUse()}, {id}); }

    /// Where the definitions and arrays that are being expanded are used, outermost first.
    std::vector<language::Span> uses;
    /// The last of those spans, or `otherwise` if nothing is being expanded.
    [[nodiscard]] language::Span innermostUse(language::Span otherwise = {}) const {
        return uses.empty() ? otherwise : uses.back();
    }
    /// How many sums over ranges are being expanded.
    int ranges = 0;

    /// Keeps a span on `uses` for as long as this object lives.
    class Within {
    public:
        Within(TermBuilder& terms, language::Span span) : uses_(terms.uses) { uses_.push_back(span); }
        Within(const Within&) = delete;
        Within& operator=(const Within&) = delete;
        ~Within() { uses_.pop_back(); }

    private:
        std::vector<language::Span>& uses_;
    };

private:
    std::optional<TermId> pruned(const Term& term, std::span<const TermId> operands);
    [[nodiscard]] int factsOf(const Term& term, std::span<const TermId> operands) const;
    [[nodiscard]] Term::Guard guardOf(const Term& term, std::span<const TermId> operands) const;

    const CellSpaceModel& space_;
    std::shared_ptr<Formula> formula_;
    Formula::Constants constants_;
    std::vector<std::string> mistakes_;
    std::size_t expanded_ = 0;
};

}  // namespace tessera::model
