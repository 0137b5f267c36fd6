// The part of Expander that goes over the neighbours.

#include <fmt/format.h>

#include "engine/model/expressions/expander.h"

namespace tessera::model {

double Expander::overNone(const language::Function& sum) const {
    if (!sum.isExtreme()) {
        return sum.form == language::Function::Form::All ? 1 : 0;
    }
    const double most = space_.arithmetic == Arithmetic::Cdpp ? std::numeric_limits<double>::max()
                                                              : std::numeric_limits<double>::infinity();
    return sum.name == "min" ? most : -most;
}

std::string Expander::whyNoSum() const {
    constexpr double mostTerms = 1e9;
    if (space_.neighbourhood.empty()) {
        return "a state graph has no neighbours to go over";
    }
    if (level_ == Term::mostLevels) {
        return fmt::format("in a graph, sums may nest at most {} deep", level_);
    }
    const double terms = level_ > 0 ? space_.lattice.graph()->termsOfSums(level_ + 1) : 0;
    return terms <= mostTerms ? ""
                              : fmt::format(
                                    "with this sum, {} are nested, which gives the cell with the most edges "
                                    "{:.2g} terms; the limit is a billion",
                                    level_ + 1, terms);
}

void Expander::forEachNeighbour(const std::function<void(std::uint32_t)>& visit) {
    if (space_.lattice.graph() != nullptr) {
        visit(++level_);
        --level_;
        // The loop may not run, so what had to be computed in its place is not known after it.
        forgetLets(Term::IsOrdered);
        return;
    }
    for (std::uint32_t neighbour = 0; neighbour < space_.listedNeighbours; ++neighbour) {
        if (space_.isOtherCell(neighbour)) {
            visit(neighbour);
        }
    }
}

TermId Expander::joined(std::span<const Share> shares, double overNone,
                        const std::function<TermId(TermId, const Share&)>& join) {
    TermId soFar = noTerm;
    for (const Share& share : shares) {
        if (const std::uint32_t level = names_.about(share.neighbour, {}).level; level > 0) {
            const TermId carried =
                terms_.implied({.kind = Term::Kind::Carried, .level = level}, {terms_.number(overNone)});
            soFar = terms_.implied({.kind = Term::Kind::Fold, .level = level}, {carried, join(carried, share)});
        } else {
            soFar = join(soFar, share);
        }
    }
    return soFar != noTerm ? soFar : terms_.number(overNone);
}

Expander::Value Expander::writeSum(const language::SyntaxNode& node, Frame& frame) {
    using language::Operator;
    using Form = language::Function::Form;
    if (const std::string reason = whyNoSum(); !reason.empty()) {
        return {terms_.add(names_.refuse(node.span, 0, reason))};
    }
    const language::Definition& sum = *node.definition;
    const language::Function& function = *sum.function;
    const bool logical = function.result == language::Type::Condition;
    std::vector<Share> shares;
    forEachNeighbour([&](std::uint32_t neighbour) {
        frame.push_back({sum.locals.data(), {noTerm, neighbour}});
        const TermId gate = writeGate(sum, neighbour, frame);
        shares.push_back({neighbour, gate, write(sum.result, frame).term});
        frame.pop_back();
    });
    TermId total = joined(shares, overNone(function), [&](TermId soFar, const Share& share) {
        const TermId named = terms_.add(names_.about(share.neighbour, {.kind = Term::Kind::Named,
                                                                       .span = node.span,
                                                                       .name = sum.locals[0].span,
                                                                       .role = Term::Role::Share,
                                                                       .isCondition = logical}),
                                        {contribution(sum, share)});
        const Operator operation = !logical ? Operator::Add : function.form == Form::Any ? Operator::Or : Operator::And;
        return soFar == noTerm        ? named
               : function.isExtreme() ? terms_.call(function.name, {soFar, named})
                                      : terms_.operate(operation, {soFar, named});
    });
    if (function.form == Form::Mean) {
        const TermId count = joined(shares, 0, [&](TermId soFar, const Share& share) {
            const TermId one = terms_.number(1);
            // The inspector has shown the gate with the share.
            const TermId counts = share.gate == noTerm
                                      ? one
                                      : terms_.call("if", {terms_.implied({.kind = Term::Kind::Use}, {share.gate}), one,
                                                           terms_.number(0)});
            return soFar == noTerm ? counts : terms_.operate(Operator::Add, {soFar, counts});
        });
        total = terms_.operate(Operator::Divide, {total, count});
    }
    return {terms_.add({.kind = Term::Kind::Named, .span = node.span, .isCondition = logical}, {total})};
}

TermId Expander::writeGate(const language::Definition& sum, std::uint32_t neighbour, Frame& frame) {
    const bool bordered = !space_.wrapped && space_.lattice.graph() == nullptr;
    const TermId inside = bordered ? terms_.implied({.kind = Term::Kind::Inside, .neighbour = neighbour}) : noTerm;
    if (sum.where.empty()) {
        return inside;
    }
    const TermId wanted = write(sum.where, frame).term;
    return bordered ? terms_.operate(language::Operator::And, {inside, wanted}, Term::Guard::Unsettled) : wanted;
}

TermId Expander::contribution(const language::Definition& sum, const Share& share) {
    using language::Operator;
    using Form = language::Function::Form;
    const Form form = sum.function->form;
    const bool logical = sum.function->result == language::Type::Condition;
    TermId gate = share.gate;
    TermId value = share.value;
    if (logical && !sum.where.empty()) {
        // An undefined condition leaves the neighbour out, and must not make the whole undefined.
        gate = terms_.operate(Operator::Equivalent, {gate, terms_.number(1)});
    }
    if (form == Form::Count && sum.type != language::Type::Condition) {
        value = terms_.operate(Operator::Not, {terms_.call("isundefined", {value})});
    }
    if (gate != noTerm && (logical || form == Form::Count)) {
        value =
            terms_.operate(form == Form::All ? Operator::Implies : Operator::And, {gate, value}, Term::Guard::Chosen);
    }
    if (form == Form::Count) {
        return terms_.call("if", {value, terms_.number(1), terms_.number(0)});
    }
    return gate == noTerm || logical
               ? value
               : terms_.call("if", {gate, value, terms_.number(overNone(*sum.function))}, Term::Guard::Chosen);
}

}  // namespace tessera::model
