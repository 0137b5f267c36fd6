#pragma once

#include "engine/model/expressions/expression_resolver.h"

namespace tessera::model {

/// Writes the terms for what leaves a cell through all its edges.
///
/// Of two neighbours, the one that comes first in the space decides their flux. The other computes the very same terms,
/// as that first cell sees them, and takes the opposite. So the total holds, and a step needs no pass over the edges.
class FluxWriter {
public:
    /// The flux balance of one cell. Each list has a term for each element of the port.
    struct Balance {
        /// The outflow per second less the inflow, within the limits.
        std::vector<TermId> net;
        /// The outflow per second without the limits. It is empty unless the flux is limited.
        std::vector<TermId> outwards;
        /// The cell's capacity. If the list is empty, the capacity is 1.
        std::vector<TermId> capacities;
    };

    FluxWriter(CellSpaceModel& space, ExpressionResolver& resolver, const language::Reporter& reporter)
        : space_(space),
          names_(resolver.names()),
          expander_(resolver.expander()),
          terms_(expander_.terms()),
          reporter_(reporter) {}

    Balance write(const language::StepSyntax::Flux& flux, std::span<const std::uint32_t> ports,
                  const Expander::Target& target);
    TermId read(std::uint32_t neighbour, std::uint32_t port);

private:
    using Terms = std::vector<TermId>;
    using Parities = NeighbourView::Parities;

    /// The flux from the cell to a neighbour that is not beyond the border.
    Terms between(std::uint32_t neighbour);
    Terms betweenOnLattice(std::uint32_t neighbour, const Parities& parities);
    /// The negated flux from the neighbour to the cell. `back` is the cell's index in the neighbour's neighbourhood.
    Terms fromOtherSide(std::uint32_t neighbour, std::uint32_t back, const Parities& parities);
    /// The cell's index in its neighbour's neighbourhood, if it is in it.
    [[nodiscard]] std::optional<std::uint32_t> wayBack(std::uint32_t neighbour, int parity) const;
    /// Warns if the two sides of an edge would not agree on the flux.
    void compare(const Terms& own, const Terms& ofOtherSide);

    CellSpaceModel& space_;
    NameResolver& names_;
    Expander& expander_;
    TermBuilder& terms_;
    const language::Reporter& reporter_;
    const language::StepSyntax::Flux* flux_ = nullptr;
    const Expander::Target* target_ = nullptr;
    NeighbourView view_{space_, names_, terms_};
    /// The fluxes that have been compared, each with a neighbour.
    std::set<std::pair<const language::StepSyntax::Flux*, std::uint32_t>> compared_;
};

}  // namespace tessera::model
