#pragma once

#include "engine/simulation/lockstep/step_planes.h"

namespace tessera::simulation {

/// Carries out the moves that cells ask for in a step.
///
/// A move is an exchange: two cells swap the ports and variables that are carried, so nothing is lost or doubled. A
/// cell that wants to move itself takes nobody in. Of several that want the same cell, a draw picks one.
class Moves {
public:
    Moves(CellGrid& grid, StepPlanes& planes);

    /// Carries out the moves, after the main pass has evaluated the `active` cells, which lie in `span`. It adds all
    /// the cells that take part to `restless`, and returns a span that has them too. All ranks call it together.
    Bits::Span settle(const Bits& active, Bits::Span span, Bits& restless);

private:
    /// A move that a cell asks for. `from` and `to` are slots or, in a split space, the numbers of cells.
    struct Subscription {
        std::uint32_t from = 0;
        std::uint32_t to = 0;
    };

    [[nodiscard]] std::optional<std::uint32_t> targetOf(rules::Slot cell, std::size_t neighbour) const;
    /// Leaves only the wishes that are granted.
    void choose();
    [[nodiscard]] double drawOf(const Subscription& wish) const;
    /// A carried port's next value, or a carried variable.
    [[nodiscard]] double load(std::uint32_t target, rules::Slot cell) const;
    void store(std::uint32_t target, rules::Slot cell, double value);
    void exchangeAmongRanks(const std::function<void(rules::Slot)>& touch);

    CellGrid& grid_;
    StepPlanes& planes_;
    const model::Stepping& steps_;
    /// The ranks that share the space; null unless it is split.
    Peers* peers_;
    std::vector<Subscription> wishes_;
    /// For each cell that is wanted, 1 more than the place of the best wish so far. A cell with a wish of its own has
    /// `moving`.
    LargeArray<std::uint32_t> claims_;
    static constexpr std::uint32_t moving = UINT32_MAX;
};

}  // namespace tessera::simulation
