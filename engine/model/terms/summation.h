#pragma once

#include <functional>

#include "engine/model/terms/term_builder.h"
#include "engine/model/terms/value.h"

namespace tessera::model {

/// One step of a sum: a neighbour, or else an index of a range or an array. In a graph, one turn stands for all the
/// edges.
struct Turn {
    std::optional<std::uint32_t> neighbour{};
    double index = 0;
    bool counts = true;
};

/// Joins what the turns of one sum give. Its terms have the span of the builder's innermost use.
class Summation {
public:
    /// What one turn gives.
    struct Share {
        Turn turn;
        /// True if the turn counts; none if it always does.
        TermId gate = noTerm;
        TermId value = noTerm;
    };
    using Shares = std::span<const Share>;

    /// `written` is the sum as it was parsed, and null for one over the elements of an array.
    Summation(const CellSpaceModel& space, TermBuilder& terms, const language::Function& function, bool ofConditions,
              const language::Definition* written = nullptr)
        : space_(space), terms_(terms), function_(function), ofConditions_(ofConditions), written_(written) {}

    /// Of `argmin` and `argmax`, this is the index.
    TermId total(Shares shares);
    /// The neighbour of an `argmin` or `argmax`. If any share is `?`, there is none.
    Choice choose(Shares shares);
    /// The neighbour of a `pick`, for a draw from 0 to 1. If the chances add up to 0 or `?`, there is none.
    Choice pick(Shares shares, TermId draw);

private:
    /// What a turn adds to the sum: its value if it counts, and otherwise what changes nothing.
    TermId contribution(const Share& share);
    /// Marks a contribution for the inspector.
    TermId named(const Share& share);
    /// Joins the shares one by one. `join` gets none as the value so far for the first share, unless that is a graph's.
    TermId joined(Shares shares, double overNone, const std::function<TermId(TermId, const Share&)>& join);
    TermId countOf(Shares shares);
    /// For each share, whether it is the least or the greatest.
    std::vector<TermId> matches(Shares shares);
    [[nodiscard]] double overNone() const;

    const CellSpaceModel& space_;
    TermBuilder& terms_;
    const language::Function& function_;
    bool ofConditions_;
    const language::Definition* written_;
};

}  // namespace tessera::model
