#include "engine/model/expressions/neighbour_view.h"

#include <unordered_map>

namespace tessera::model {

using language::Operator;

std::vector<TermId> NeighbourView::of(std::vector<TermId> roots, std::uint32_t neighbour, const Parities& parities,
                                      const std::string& refusal) {
    const Formula& formula = *terms_.formula();
    std::unordered_map<TermId, TermId> seen;
    for (const TermId id : formula.termsOf(roots)) {
        const Term term = formula[id];
        std::vector<TermId> operands;
        std::ranges::transform(formula.operandsOf(id), std::back_inserter(operands),
                               [&](TermId operand) { return seen.at(operand); });
        const auto there = !term.has(Term::VariesByCell) ? id : seenFrom(neighbour, parities, term, operands);
        seen[id] = there ? *there : terms_.add(names_.refuse(term.span, 0, refusal));
    }
    std::ranges::transform(roots, roots.begin(), [&](TermId root) { return seen.at(root); });
    return roots;
}

std::optional<TermId> NeighbourView::seenFrom(std::uint32_t neighbour, const Parities& parities, Term term,
                                              std::span<const TermId> operands) {
    using Kind = Term::Kind;
    using Form = language::Function::Form;
    const bool namesCell = term.role == Term::Role::Neighbour || term.role == Term::Role::Share;
    const bool inGraph = space_.lattice.graph() != nullptr;
    if (term.calls(Form::CellPosition) && !space_.wrapped && terms_[operands[0]].literal()) {
        const auto axis = static_cast<std::size_t>(terms_[operands[0]].number);
        const TermId step =
            terms_.call("if", {space_.lattice.hasParities() ? terms_.implied({.kind = Kind::Odd}) : terms_.number(0),
                               terms_.number(stepsTo(neighbour, 1)[axis]), terms_.number(stepsTo(neighbour, 0)[axis])});
        return terms_.operate(Operator::Add, {terms_.add(term, operands), step});
    }
    if (term.kind == Kind::Variable || term.kind == Kind::Carried || term.kind == Kind::Fold ||
        term.calls(language::Function::VariesByCell)) {
        return std::nullopt;
    }
    if (term.kind == Kind::Odd) {
        const TermId odd = terms_.add(term);
        return parityOf(neighbour, parities[0]) != parities[0] ? terms_.operate(Operator::Not, {odd}) : odd;
    }
    if (term.kind == Kind::Edge) {
        return seenAcrossEdge(term);
    }
    if (term.kind == Kind::Read || term.kind == Kind::Inside || namesCell) {
        term = space_.about(
            inGraph ? (term.neighbour == 0 ? neighbour : 0) : beyond(neighbour, term.neighbour, parities), term);
    }
    return terms_.add(term, operands);
}

std::optional<TermId> NeighbourView::seenAcrossEdge(Term term) {
    if (term.level == 0 || term.edges == nullptr) {
        return std::nullopt;
    }
    term.edges = reversed(term.edges);
    return terms_.add(term);
}

const Coordinates& NeighbourView::stepsTo(std::uint32_t neighbour, int parity) const {
    return (parity == 0 ? space_.neighbourhood[neighbour].even : space_.neighbourhood[neighbour].odd).steps;
}

int NeighbourView::parityOf(std::uint32_t neighbour, int parity) const {
    return space_.lattice.parity({parity + stepsTo(neighbour, parity)[0], stepsTo(neighbour, parity)[1]});
}

std::uint32_t NeighbourView::beyond(std::uint32_t neighbour, std::uint32_t further, const Parities& parities) {
    const auto stepsOf = [&](int parity) {
        Coordinates steps = stepsTo(neighbour, parity);
        std::ranges::transform(steps, stepsTo(further, parityOf(neighbour, parity)), steps.begin(), std::plus<>());
        return steps;
    };
    const Neighbour wanted{{stepsOf(parities.front())}, {stepsOf(parities.back())}};
    for (std::uint32_t known = 0; parities.size() == 1 && known < space_.listedNeighbours; ++known) {
        if (stepsTo(known, parities[0]) == wanted.even.steps) {
            return known;
        }
    }
    return names_.reach(wanted);
}

const EdgeColumn* NeighbourView::reversed(const EdgeColumn* column) {
    const auto [known, added] = reversed_.try_emplace(column, column);
    if (!added || (column != nullptr && column->ofEdges.values.empty())) {
        return known->second;
    }
    const CellRows& rows = space_.lattice.graph()->sources;
    auto made = std::make_shared<EdgeColumn>();
    for (std::uint32_t cell = 0; cell + 1 < rows.starts.size(); ++cell) {
        for (const std::uint32_t source : rows[cell]) {
            const auto back = std::ranges::lower_bound(rows[source], cell);
            if (back == rows[source].end() || *back != cell) {
                return nullptr;
            }
            made->ofEdges.values.push_back(column == nullptr
                                               ? language::truth(cell < source)
                                               : column->ofEdges[static_cast<std::size_t>(&*back - rows.cells.data())]);
        }
    }
    if (column == nullptr || made->ofEdges.values != column->ofEdges.values) {
        known->second = names_.keep(std::move(made));
    }
    return known->second;
}

}  // namespace tessera::model
