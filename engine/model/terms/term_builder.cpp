#include "engine/model/terms/term_builder.h"

#include <algorithm>

namespace tessera::model {

void TermBuilder::begin() {
    formula_ = std::make_shared<Formula>();
    constants_.clear();
    mistakes_.clear();
}

void TermBuilder::charge(std::size_t terms) {
    expanded_ += uses.empty() ? 0 : terms;
    if (!uses.empty() && expanded_ > mostExpanded) {
        throw TooLarge{uses.front()};
    }
}

std::optional<double> TermBuilder::constant(TermId id) {
    formula_->fold({space_.arithmetic == Arithmetic::Cdpp, space_.tolerance.value_or(defaultTolerance)}, constants_);
    return constants_[id];
}

std::optional<TermId> TermBuilder::pruned(const Term& term, std::span<const TermId> operands) {
    using language::Operator;
    const bool chooses = term.calls(language::Function::Form::If);
    const auto isMistaken = [this](TermId operand) { return (*this)[operand].has(Term::IsMistaken); };
    if (!(chooses || term.applies(Operator::And) || term.applies(Operator::Or) || term.applies(Operator::Implies)) ||
        (ranges == 0 && std::ranges::none_of(operands, isMistaken))) {
        return std::nullopt;
    }
    const std::optional<double> condition = constant(operands[0]);
    if (chooses) {
        return condition ? std::optional(operands[condition == 1 ? 1 : 2]) : std::nullopt;
    }
    if (condition != language::truth(term.applies(Operator::Or))) {
        return std::nullopt;
    }
    return term.applies(Operator::Implies) ? add({.number = 1, .span = term.span, .implied = true}) : operands[0];
}

TermId TermBuilder::add(Term term, std::span<const TermId> operands) {
    charge(1);
    if (const auto left = pruned(term, operands)) {
        return *left;
    }
    if (term.kind == Term::Kind::Operation) {
        term.isCondition = operationOf(term.operation).gives == language::Type::Condition;
    } else if (term.kind == Term::Kind::Call) {
        term.isCondition = term.function->result == language::Type::Condition;
    }
    term.facts |= factsOf(term, operands);
    term.guard = guardOf(term, operands);
    return formula_->add(term, operands);
}

int TermBuilder::factsOf(const Term& term, std::span<const TermId> operands) const {
    using Form = language::Function::Form;
    using language::Function;
    constexpr int effects = Term::HasEffects | Term::IsOrdered;
    constexpr int state = Term::VariesByCell | Term::VariesInTime;
    const auto when = [](bool holds, int facts) { return holds ? facts : 0; };
    switch (term.kind) {
        case Term::Kind::Read:
            return term.layer < space_.ports.size() || space_.isChangingAttribute(term.layer) ? state
                                                                                              : int{Term::VariesByCell};
        case Term::Kind::Variable: return state | Term::ReadsVariable;
        case Term::Kind::Element:
        case Term::Kind::Fault: return effects;
        case Term::Kind::Index: return effects | Term::ChecksIndex;
        case Term::Kind::Inside:
        case Term::Kind::Odd:
        case Term::Kind::Edge:
        case Term::Kind::Carried: return Term::VariesByCell;
        case Term::Kind::Column: return when(operands.empty(), Term::VariesInTime);
        case Term::Kind::Call:
            // A plain number as the axis has been checked, so such a cellPos cannot fail later.
            return when(term.calls(Form::CellPosition) && !(*this)[operands[0]].literal(), effects) |
                   when(term.calls(Form::Send), effects) | when(term.calls(Form::Post), effects | Term::Stores) |
                   when(term.calls(Form::SetArgument), effects | Term::Stores) |
                   when(term.calls(Form::GetArgument), Term::IsOrdered) | when(term.calls(Form::Random), Term::Draws) |
                   when(term.calls(Function::VariesByCell), Term::VariesByCell) |
                   when(term.calls(Function::VariesInTime), Term::VariesInTime);
        case Term::Kind::Number:
        case Term::Kind::Operation:
        case Term::Kind::Tuple:
        case Term::Kind::Named:
        case Term::Kind::Use:
        case Term::Kind::Fold: break;
    }
    return 0;
}

/// A guard that the term asks for is kept only if there are effects to hold back.
Term::Guard TermBuilder::guardOf(const Term& term, std::span<const TermId> operands) const {
    const auto later = [&](Term::Fact fact) {
        return !operands.empty() &&
               std::ranges::any_of(operands.subspan(1), [&](TermId operand) { return (*this)[operand].has(fact); });
    };
    // Models store a value once by putting setArg in a branch, so only the branch that is taken does it.
    if (term.calls(language::Function::Form::If) && (later(Term::Stores) || later(Term::ChecksIndex))) {
        return Term::Guard::Chosen;
    }
    const bool shortCircuits = (space_.dialect == Dialect::Classic || later(Term::ChecksIndex)) &&
                               term.kind == Term::Kind::Operation && operationOf(term.operation).shortCircuits() &&
                               !term.implied;
    return !later(Term::HasEffects) ? Term::Guard::Everywhere : shortCircuits ? Term::Guard::Unsettled : term.guard;
}

TermId TermBuilder::implied(Term term, std::initializer_list<TermId> operands) {
    term.span = innermostUse(term.span);
    term.implied = true;
    return add(term, operands);
}

TermId TermBuilder::mistake(std::string message) {
    mistakes_.push_back(std::move(message));
    return implied({.kind = Term::Kind::Fault,
                    .text = static_cast<std::uint32_t>(mistakes_.size() - 1),
                    .facts = Term::IsMistaken});
}

std::pair<language::Span, std::string> TermBuilder::mistakeIn(TermId id) const {
    while ((*this)[id].operands > 0) {
        id = *std::ranges::find_if(formula_->operandsOf(id),
                                   [this](TermId operand) { return (*this)[operand].has(Term::IsMistaken); });
    }
    return {(*this)[id].span, mistakes_[(*this)[id].text]};
}

TermId TermBuilder::operate(language::Operator operation, std::initializer_list<TermId> operands, Term::Guard guard) {
    return implied({.kind = Term::Kind::Operation, .operation = operation, .guard = guard}, operands);
}

TermId TermBuilder::call(std::string_view function, std::initializer_list<TermId> operands, Term::Guard guard) {
    return implied({.kind = Term::Kind::Call, .function = language::findFunction(function), .guard = guard}, operands);
}

}  // namespace tessera::model
