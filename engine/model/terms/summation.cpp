#include "engine/model/terms/summation.h"

namespace tessera::model {

using language::Operator;
using Form = language::Function::Form;

double Summation::overNone() const {
    if (!function_.isExtreme()) {
        return function_.form == Form::All ? 1 : 0;
    }
    const double most = space_.arithmetic == Arithmetic::Cdpp ? std::numeric_limits<double>::max()
                                                              : std::numeric_limits<double>::infinity();
    return function_.name == "min" ? most : -most;
}

TermId Summation::joined(Shares shares, double overNone, const std::function<TermId(TermId, const Share&)>& join) {
    TermId soFar = noTerm;
    for (const Share& share : shares) {
        if (const std::uint32_t level = space_.about(share.turn.neighbour.value_or(0), {}).level; level > 0) {
            const TermId carried = terms_.implied({.kind = Term::Kind::Carried, .level = level},
                                                  {soFar != noTerm ? soFar : terms_.number(overNone)});
            soFar = terms_.implied({.kind = Term::Kind::Fold, .level = level}, {carried, join(carried, share)});
        } else {
            soFar = join(soFar, share);
        }
    }
    return soFar != noTerm ? soFar : terms_.number(overNone);
}

TermId Summation::total(Shares shares) {
    if (function_.has(language::Function::Locates)) {
        const std::vector<TermId> isIt = matches(shares);
        TermId index = terms_.number(undefined);
        for (std::size_t i = shares.size(); i-- > 0;) {
            index = terms_.call("if", {isIt[i], terms_.number(shares[i].turn.index), index});
        }
        return index;
    }
    const Operator operation = function_.form == Form::Any   ? Operator::Or
                               : function_.form == Form::All ? Operator::And
                                                             : Operator::Add;
    const TermId sum = joined(shares, overNone(), [&](TermId soFar, const Share& share) {
        const TermId next = named(share);
        return soFar == noTerm         ? next
               : function_.isExtreme() ? terms_.call(function_.name, {soFar, next})
                                       : terms_.operate(operation, {soFar, next});
    });
    return function_.form == Form::Mean ? terms_.operate(Operator::Divide, {sum, countOf(shares)}) : sum;
}

TermId Summation::countOf(Shares shares) {
    return joined(shares, 0, [&](TermId soFar, const Share& share) {
        const TermId one = terms_.number(1);
        // The inspector has shown the gate with the share.
        const TermId counts =
            share.gate == noTerm
                ? one
                : terms_.call("if", {terms_.implied({.kind = Term::Kind::Use}, {share.gate}), one, terms_.number(0)});
        return soFar == noTerm ? counts : terms_.operate(Operator::Add, {soFar, counts});
    });
}

std::vector<TermId> Summation::matches(Shares shares) {
    const bool least = function_.form == Form::ArgumentOfLeast;
    const TermId extreme =
        Summation(space_, terms_, *language::findFunction(least ? "min" : "max"), false, written_).total(shares);
    const TermId isKnown = terms_.operate(Operator::Not, {terms_.call("isundefined", {extreme})});
    const TermId again = terms_.implied({.kind = Term::Kind::Use}, {extreme});
    std::vector<TermId> found;
    for (const Share& share : shares) {
        // `=` would allow the tolerance, whereas `<` and `>` are exact.
        const TermId ties = terms_.operate(
            Operator::Not, {terms_.operate(least ? Operator::Less : Operator::Greater, {again, share.value})});
        found.push_back(terms_.operate(
            Operator::And,
            {isKnown,
             share.gate == noTerm ? ties : terms_.operate(Operator::And, {share.gate, ties}, Term::Guard::Chosen)}));
    }
    return found;
}

Choice Summation::choose(Shares shares) {
    const std::vector<TermId> isIt = matches(shares);
    Choice choice;
    for (std::size_t i = 0; i < shares.size(); ++i) {
        const std::uint32_t neighbour = shares[i].turn.neighbour.value_or(0);
        if (const Term edge = space_.about(neighbour, {.kind = Term::Kind::Edge}); edge.level > 0) {
            const Share place{shares[i].turn, isIt[i], terms_.implied(edge)};
            choice.edge = Summation(space_, terms_, *language::findFunction("min"), false).total({&place, 1});
        } else {
            choice.candidates.emplace_back(neighbour, isIt[i]);
        }
    }
    return choice;
}

/// The chances are laid end to end, and the draw is a point on that line. The running value is the distance that is
/// left to the point. In a graph's loop, it becomes -1 minus the index of the edge once a share holds the point.
Choice Summation::pick(Shares shares, TermId draw) {
    const TermId zero = terms_.number(0);
    const TermId all = Summation(space_, terms_, *language::findFunction("sum"), false, written_).total(shares);
    TermId left = terms_.operate(Operator::Multiply, {draw, terms_.implied({.kind = Term::Kind::Use}, {all})});
    Choice choice;
    for (const Share& share : shares) {
        const std::uint32_t neighbour = share.turn.neighbour.value_or(0);
        const Term edge = space_.about(neighbour, {.kind = Term::Kind::Edge});
        const TermId chance = terms_.implied({.kind = Term::Kind::Use}, {contribution(share)});
        if (edge.level == 0) {
            const TermId isIt = terms_.operate(Operator::Less, {left, chance});
            choice.candidates.emplace_back(neighbour, isIt);
            left = terms_.operate(Operator::Subtract, {left, chance});
            continue;
        }
        const TermId carried = terms_.implied({.kind = Term::Kind::Carried, .level = edge.level}, {left});
        const TermId here = terms_.operate(Operator::Subtract, {terms_.number(-1), terms_.implied(edge)});
        const TermId onward = terms_.call("if", {terms_.operate(Operator::Less, {carried, chance}), here,
                                                 terms_.operate(Operator::Subtract, {carried, chance})});
        left = terms_.implied(
            {.kind = Term::Kind::Fold, .level = edge.level},
            {carried, terms_.call("if", {terms_.operate(Operator::Less, {carried, zero}), carried, onward})});
        choice.edge =
            terms_.call("if", {terms_.operate(Operator::Less, {left, zero}),
                               terms_.operate(Operator::Subtract, {terms_.number(-1), left}), terms_.number(-1)});
    }
    return choice;
}

TermId Summation::named(const Share& share) {
    const TermId given = contribution(share);
    if (written_ == nullptr) {
        return given;
    }
    const Term term{.kind = Term::Kind::Named,
                    .number = share.turn.index,
                    .span = terms_.innermostUse(),
                    .name = written_->locals[0].span,
                    .role = share.turn.neighbour ? Term::Role::Share : Term::Role::ShareOfIndex,
                    .isCondition = function_.result == language::Type::Condition};
    return terms_.add(space_.about(share.turn.neighbour.value_or(0), term), {given});
}

TermId Summation::contribution(const Share& share) {
    const Form form = function_.form;
    const bool logical = function_.result == language::Type::Condition;
    TermId gate = share.gate;
    TermId value = share.value;
    if (logical && written_ != nullptr && !written_->where.empty()) {
        // An undefined condition leaves the neighbour out, and must not make the whole undefined.
        gate = terms_.operate(Operator::Equivalent, {gate, terms_.number(1)});
    }
    if (form == Form::Count && !ofConditions_) {
        value = terms_.operate(Operator::Not, {terms_.call("isundefined", {value})});
    }
    if (gate != noTerm && (logical || form == Form::Count)) {
        value =
            terms_.operate(form == Form::All ? Operator::Implies : Operator::And, {gate, value}, Term::Guard::Chosen);
    }
    if (form == Form::Count) {
        return terms_.call("if", {value, terms_.number(1), terms_.number(0)});
    }
    return gate == noTerm || logical ? value
                                     : terms_.call("if", {gate, value, terms_.number(overNone())}, Term::Guard::Chosen);
}

}  // namespace tessera::model
