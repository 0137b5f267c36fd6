#pragma once

#include <functional>

#include "engine/model/terms/term_builder.h"
#include "engine/model/terms/value.h"

namespace tessera::model {

/// One iteration of a sum: a neighbour, or else an index of a range or an array. In a graph, one Turn stands for all
/// the edges.
struct Turn {
    std::optional<std::uint32_t> neighbour{};
    double index = 0;
    bool counts = true;
};

/// Combines the values of the iterations of one sum. Its terms have the span of the builder's innermost use.
class Summation {
public:
    /// The contribution of one iteration.
    struct Share {
        Turn turn;
        /// The condition under which the iteration counts, or noTerm if it always does.
        TermId gate = noTerm;
        TermId value = noTerm;
    };
    using Shares = std::span<const Share>;

    /// `written` is the sum as it was parsed, and null for a sum over the elements of an array.
    Summation(const CellSpaceModel& space, TermBuilder& terms, const language::Function& function, bool ofConditions,
              const language::Definition* written = nullptr)
        : space_(space), terms_(terms), function_(function), ofConditions_(ofConditions), written_(written) {}

    /// The result of the sum. For `argmin` and `argmax`, it is the index.
    TermId total(Shares shares);
    /// The neighbour of an `argmin` or `argmax`. If any share is `?`, there is none.
    Choice choose(Shares shares);
    /// The neighbour of a `pick`, for a draw from 0 to 1. If the chances add up to 0 or `?`, there is none.
    Choice pick(Shares shares, TermId draw);

private:
    /// What an iteration adds to the sum: its value if it counts, and otherwise a neutral value.
    TermId contribution(const Share& share);
    /// Marks a contribution for the inspector.
    TermId named(const Share& share);
    /// Combines the shares one by one. For the first share, `join` gets noTerm as the running value, except in a
    /// graph's loop.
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
