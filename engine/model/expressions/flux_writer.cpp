#include "engine/model/expressions/flux_writer.h"

#include <fmt/format.h>

#include "engine/base/random_stream.h"

namespace tessera::model {

using language::Operator;

TermId FluxWriter::read(std::uint32_t neighbour, std::uint32_t port) {
    return terms_.implied(space_.about(neighbour, {.kind = Term::Kind::Read, .layer = port}));
}

FluxWriter::Balance FluxWriter::write(const language::StepSyntax::Flux& flux, std::span<const std::uint32_t> ports,
                                      const Expander::Target& target) {
    flux_ = &flux;
    target_ = &target;
    const TermId zero = terms_.number(0);
    const std::size_t count = ports.size();
    const bool isLimited = space_.steps.value().limits.contains(ports[0]);
    const Terms sums =
        expander_.sumOverNeighbours(*flux.between, isLimited ? 2 * count : count, [&](std::uint32_t neighbour) {
            Terms shares = between(neighbour);
            const Terms atBorder =
                flux.atBorder ? expander_.ofNeighbour(*flux.atBorder, neighbour, target) : Terms(count, zero);
            for (std::size_t i = 0; i < count; ++i) {
                const TermId isBorder = terms_.call("isundefined", {read(neighbour, ports[i])});
                shares[i] = terms_.call("if", {isBorder, atBorder[i], shares[i]});
                if (isLimited) {
                    const std::uint32_t limit = space_.steps.value().limits.at(ports[i]);
                    const TermId ofSource = terms_.call(
                        "if", {terms_.operate(Operator::Greater, {shares[i], zero}), read(names_.origin(), limit),
                               terms_.call("if", {isBorder, terms_.number(1), read(neighbour, limit)})});
                    shares.push_back(terms_.call("max", {zero, shares[i]}));
                    shares[i] = terms_.operate(Operator::Multiply, {shares[i], ofSource});
                }
            }
            return shares;
        });
    const auto middle = sums.begin() + static_cast<std::ptrdiff_t>(count);
    return {{sums.begin(), middle},
            {middle, sums.end()},
            flux.capacity.empty() ? Terms() : expander_.next(flux.capacity, target)};
}

FluxWriter::Terms FluxWriter::between(std::uint32_t neighbour) {
    const auto choose = [this](TermId condition, Terms ifTrue, const Terms& otherwise) {
        std::ranges::transform(ifTrue, otherwise, ifTrue.begin(),
                               [&](TermId a, TermId b) { return terms_.call("if", {condition, a, b}); });
        return ifTrue;
    };
    if (space_.lattice.graph() != nullptr) {
        const EdgeColumn* isFirst = reversed(nullptr);
        if (isFirst == nullptr) {
            return Terms(
                static_cast<std::size_t>(elementCount(target_->sizes.value_or(ArraySizes()))),
                terms_.add(names_.refuse(
                    flux_->span, 0, "a flux needs edges that lead both ways; add 'undirected' to the key 'edges'")));
        }
        const Terms own = expander_.ofNeighbour(*flux_->between, neighbour, *target_);
        const Terms other = fromOtherSide(neighbour, neighbour, {});
        compare(own, other);
        const TermId first = terms_.implied(space_.about(neighbour, {.kind = Term::Kind::Edge, .edges = isFirst}));
        return choose(terms_.operate(Operator::Greater, {first, terms_.number(0)}), own, other);
    }
    const Coordinates none(space_.shape.axes(), 0);
    if (!space_.lattice.hasParities()) {
        return betweenOnLattice(neighbour, {0});
    }
    if ((stepsTo(neighbour, 0) > none) == (stepsTo(neighbour, 1) > none) &&
        wayBack(neighbour, 0) == wayBack(neighbour, 1) && parityOf(neighbour, 0) != parityOf(neighbour, 1)) {
        return betweenOnLattice(neighbour, {0, 1});
    }
    const Terms even = betweenOnLattice(neighbour, {0});
    return choose(terms_.implied({.kind = Term::Kind::Odd}), betweenOnLattice(neighbour, {1}), even);
}

FluxWriter::Terms FluxWriter::betweenOnLattice(std::uint32_t neighbour, const Parities& parities) {
    Terms own = expander_.ofNeighbour(*flux_->between, neighbour, *target_);
    const auto back = wayBack(neighbour, parities[0]);
    if (!back) {
        std::ranges::fill(
            own, terms_.add(names_.refuse(
                     flux_->span, 0,
                     fmt::format(
                         "a flux needs neighbours that are mutual, but the opposite of {} is not among the neighbors",
                         space_.neighbourName(neighbour)))));
    }
    if (!back || stepsTo(neighbour, parities[0]) > Coordinates(space_.shape.axes(), 0)) {
        return own;
    }
    Terms other = fromOtherSide(neighbour, *back, parities);
    if (parities[0] == 0 && compared_.emplace(flux_, neighbour).second) {
        compare(own, other);
    }
    return other;
}

FluxWriter::Terms FluxWriter::fromOtherSide(std::uint32_t neighbour, std::uint32_t back, const Parities& parities) {
    Terms roots = expander_.ofNeighbour(*flux_->between, back, *target_);
    const Formula& formula = *terms_.formula();
    std::map<TermId, TermId> seen;
    for (const TermId id : formula.termsOf(roots)) {
        const Term term = formula[id];
        Terms operands;
        std::ranges::transform(formula.operandsOf(id), std::back_inserter(operands),
                               [&](TermId operand) { return seen.at(operand); });
        const auto there = !term.has(Term::VariesByCell) ? id : seenFrom(neighbour, parities, term, operands);
        seen[id] = there ? *there
                         : terms_.add(names_.refuse(term.span, 0,
                                                    "both cells of a pair work out their flux, and the neighbour "
                                                    "cannot know this; put it into a port or an attribute"));
    }
    std::ranges::transform(roots, roots.begin(),
                           [&](TermId root) { return terms_.operate(Operator::Negate, {seen.at(root)}); });
    return roots;
}

std::optional<TermId> FluxWriter::seenFrom(std::uint32_t neighbour, const Parities& parities, Term term,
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

std::optional<TermId> FluxWriter::seenAcrossEdge(Term term) {
    if (term.level == 0 || term.edges == nullptr) {
        return std::nullopt;
    }
    term.edges = reversed(term.edges);
    return terms_.add(term);
}

const Coordinates& FluxWriter::stepsTo(std::uint32_t neighbour, int parity) const {
    return (parity == 0 ? space_.neighbourhood[neighbour].even : space_.neighbourhood[neighbour].odd).steps;
}

int FluxWriter::parityOf(std::uint32_t neighbour, int parity) const {
    return space_.lattice.parity({parity + stepsTo(neighbour, parity)[0], stepsTo(neighbour, parity)[1]});
}

std::optional<std::uint32_t> FluxWriter::wayBack(std::uint32_t neighbour, int parity) const {
    for (std::uint32_t back = 0; back < space_.listedNeighbours; ++back) {
        if (std::ranges::equal(stepsTo(back, parityOf(neighbour, parity)), stepsTo(neighbour, parity), {},
                               std::negate<>())) {
            return back;
        }
    }
    return std::nullopt;
}

std::uint32_t FluxWriter::beyond(std::uint32_t neighbour, std::uint32_t further, const Parities& parities) {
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

const EdgeColumn* FluxWriter::reversed(const EdgeColumn* column) {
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
        known->second = space_.steps.value().edgeColumns.emplace_back(std::move(made)).get();
    }
    return known->second;
}

/// It gives all that the terms read some values at random. The edges of a graph may differ a little by their direction,
/// as they do on the curved earth.
void FluxWriter::compare(const Terms& own, const Terms& ofOtherSide) {
    constexpr double allowed = 0.05;
    Formula::Constants values;
    terms_.formula()->fold({}, values, [](const Term& term) -> std::optional<double> {
        if (term.kind == Term::Kind::Edge && term.edges != nullptr) {
            return term.edges->ofEdges[0];
        }
        return term.kind == Term::Kind::Read  ? 0.5 + drawOfSeed(term.neighbour, term.layer)
               : term.kind == Term::Kind::Odd ? 0
                                              : 1;
    });
    for (std::size_t i = 0; i < own.size(); ++i) {
        const double a = values[own[i]].value_or(0);
        const double b = values[ofOtherSide[i]].value_or(0);
        if (std::abs(a - b) > allowed * (std::abs(a) + std::abs(b))) {
            reporter_.warning(flux_->span,
                              "this flux does not change its sign when the two cells change roles, so it favours a "
                              "direction: of each "
                              "pair, only the first cell's flux counts; write the net flux, as in k * (self - n)");
            return;
        }
    }
}

}  // namespace tessera::model
