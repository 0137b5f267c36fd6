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
        const EdgeColumn* isFirst = view_.reversed(nullptr);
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
    if ((view_.stepsTo(neighbour, 0) > none) == (view_.stepsTo(neighbour, 1) > none) &&
        wayBack(neighbour, 0) == wayBack(neighbour, 1) &&
        view_.parityOf(neighbour, 0) != view_.parityOf(neighbour, 1)) {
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
    if (!back || view_.stepsTo(neighbour, parities[0]) > Coordinates(space_.shape.axes(), 0)) {
        return own;
    }
    Terms other = fromOtherSide(neighbour, *back, parities);
    if (parities[0] == 0 && compared_.emplace(flux_, neighbour).second) {
        compare(own, other);
    }
    return other;
}

FluxWriter::Terms FluxWriter::fromOtherSide(std::uint32_t neighbour, std::uint32_t back, const Parities& parities) {
    Terms roots = view_.of(expander_.ofNeighbour(*flux_->between, back, *target_), neighbour, parities,
                           "both cells of a pair work out their flux, and the neighbour cannot know this; put it into "
                           "a port or an attribute");
    std::ranges::transform(roots, roots.begin(), [&](TermId root) { return terms_.operate(Operator::Negate, {root}); });
    return roots;
}

std::optional<std::uint32_t> FluxWriter::wayBack(std::uint32_t neighbour, int parity) const {
    for (std::uint32_t back = 0; back < space_.listedNeighbours; ++back) {
        if (std::ranges::equal(view_.stepsTo(back, view_.parityOf(neighbour, parity)), view_.stepsTo(neighbour, parity),
                               {}, std::negate<>())) {
            return back;
        }
    }
    return std::nullopt;
}

/// The two sides are compared by giving random values to all that the terms read. The edges of a graph may differ a
/// little by their direction, as they do on the curved earth.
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
