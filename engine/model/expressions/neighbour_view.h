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

    /// `refusal` is the error for a term that a cell cannot know of its neighbour, such as a variable.
    std::vector<TermId> of(std::vector<TermId> roots, std::uint32_t neighbour, const Parities& parities,
                           const std::string& refusal);

    [[nodiscard]] const Coordinates& stepsTo(std::uint32_t neighbour, int parity) const;
    [[nodiscard]] int parityOf(std::uint32_t neighbour, int parity) const;
    /// A column with the numbers of the edges that lead the other way. Without `column`, it has 1 on the edges of the
    /// first cell of each pair. Null if some edge has no such partner.
    const EdgeColumn* reversed(const EdgeColumn* column);

private:
    /// A term without cells among its operands, as the neighbour has it. Nothing if a cell cannot know that.
    std::optional<TermId> seenFrom(std::uint32_t neighbour, const Parities& parities, Term term,
                                   std::span<const TermId> operands);
    std::optional<TermId> seenAcrossEdge(Term term);
    /// The place, around the cell, of what is the neighbour `further` to its neighbour.
    std::uint32_t beyond(std::uint32_t neighbour, std::uint32_t further, const Parities& parities);

    const CellSpaceModel& space_;
    NameResolver& names_;
    TermBuilder& terms_;
    std::map<const EdgeColumn*, const EdgeColumn*> reversed_;
};

}  // namespace tessera::model
