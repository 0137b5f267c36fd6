#include "engine/model/expressions/term_builder.h"

#include <algorithm>

namespace tessera::model {

void TermBuilder::begin() {
    formula_ = std::make_shared<Formula>();
    uses.clear();
}

TermId TermBuilder::add(Term term, std::span<const TermId> operands) {
    if (!uses.empty() && ++expanded_ > mostExpanded) {
        throw TooLarge();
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
        case Term::Kind::Read: return term.layer < space_.ports.size() ? state : int{Term::VariesByCell};
        case Term::Kind::Variable: return state | Term::ReadsVariable;
        case Term::Kind::Element:
        case Term::Kind::Fault: return effects;
        case Term::Kind::Inside:
        case Term::Kind::Odd:
        case Term::Kind::Edge:
        case Term::Kind::Carried: return Term::VariesByCell;
        case Term::Kind::Column: return when(operands.empty(), Term::VariesInTime);
        case Term::Kind::Call:
            // A plain number as the axis has been checked, so such a cellPos cannot fail later.
            return when(term.calls(Form::CellPosition) && !(*this)[operands[0]].literal(), effects) |
                   when(term.calls(Form::Send), effects) | when(term.calls(Form::SetArgument), effects | Term::Stores) |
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
    if (term.calls(language::Function::Form::If) && later(Term::Stores)) {
        return Term::Guard::Chosen;
    }
    const bool shortCircuits = space_.dialect == Dialect::Classic && term.kind == Term::Kind::Operation &&
                               operationOf(term.operation).shortCircuits() && !term.implied;
    return !later(Term::HasEffects) ? Term::Guard::Everywhere : shortCircuits ? Term::Guard::Unsettled : term.guard;
}

TermId TermBuilder::implied(Term term, std::initializer_list<TermId> operands) {
    term.span = uses.back();
    term.implied = true;
    return add(term, operands);
}

TermId TermBuilder::operate(language::Operator operation, std::initializer_list<TermId> operands, Term::Guard guard) {
    return implied({.kind = Term::Kind::Operation, .operation = operation, .guard = guard}, operands);
}

TermId TermBuilder::call(std::string_view function, std::initializer_list<TermId> operands, Term::Guard guard) {
    return implied({.kind = Term::Kind::Call, .function = language::findFunction(function), .guard = guard}, operands);
}

}  // namespace tessera::model
