#pragma once

#include "engine/model/expressions/name_resolver.h"
#include "engine/model/terms/term_builder.h"

namespace tessera::model {

/// Rewrites terms so that a cell computes what one of its neighbours would get for them.
class NeighbourView {
public:
    /// The parities of the cells that some terms are for.
    using Parities = std::vector<int>;

    NeighbourView(const CellSpaceModel& space, NameResolver& names, TermBuilder& terms)
        : space_(space), names_(names), terms_(terms) {}

    /// Rewrites `roots` as the neighbour sees them. `refusal` is the error for a term that a cell cannot know of its
    /// neighbour, such as a variable.
    std::vector<TermId> of(std::vector<TermId> roots, std::uint32_t neighbour, const Parities& parities,
                           const std::string& refusal);

    [[nodiscard]] const Coordinates& stepsTo(std::uint32_t neighbour, int parity) const;
    [[nodiscard]] int parityOf(std::uint32_t neighbour, int parity) const;
    /// A column with the values of the edges that lead in the opposite direction. If `column` is null, the result has 1
    /// on the edges of the first cell of each pair. Returns null if some edge has no opposite edge.
    const EdgeColumn* reversed(const EdgeColumn* column);

private:
    /// Rewrites one term, whose operands hold no cells, as the neighbour sees it. Returns nothing if a cell cannot know
    /// that.
    std::optional<TermId> seenFrom(std::uint32_t neighbour, const Parities& parities, Term term,
                                   std::span<const TermId> operands);
    std::optional<TermId> seenAcrossEdge(Term term);
    /// The index, in the cell's own neighbourhood, of the neighbour `further` of its neighbour `neighbour`.
    std::uint32_t beyond(std::uint32_t neighbour, std::uint32_t further, const Parities& parities);

    const CellSpaceModel& space_;
    NameResolver& names_;
    TermBuilder& terms_;
    std::map<const EdgeColumn*, const EdgeColumn*> reversed_;
};

}  // namespace tessera::model
