#pragma once

#include <functional>

#include "engine/rules/environment.h"
#include "engine/simulation/topology.h"

namespace tessera::simulation {

/// The cells to evaluate in this round.
///
/// A round in which few cells emit works from lists, and costs nothing for the idle cells. One in which many do
/// sweeps the arrays, which is several times cheaper for each cell.
class WakeSet {
public:
    WakeSet(const rules::CellLayout& layout, const Topology& topology);

    /// These cells emitted: every cell that has one of them as a neighbour wakes.
    void emitted(rules::Cells cells);
    /// These cells wake, and their neighbours do not.
    void wake(rules::Cells cells);
    void wakeAll() { all_ = true; }
    /// This cell stays out of the round, whatever else would wake it.
    void exclude(rules::Slot cell) { excluded_.push_back(cell); }

    /// In this round, until drain().
    [[nodiscard]] bool hasEmitted(rules::Slot cell) const { return hasEmitted_[cell] != 0; }

    /// The number of distinct cells that have emitted in this round, or were woken by wake().
    [[nodiscard]] std::size_t wokenByTimer() const {
        return emitters_ + std::ranges::count(awake_, 0, [this](rules::Slot cell) { return hasEmitted_[cell]; });
    }

    /// Calls `visit(cell)` for every cell that has `source` as a neighbour.
    template <typename Visit>
    void forEachReader(rules::Slot source, Visit visit) const {
        for (const auto& [distance, parity] : reaches_) {
            const auto slot = static_cast<rules::Slot>(source - distance);
            if ((topology_.isCell()[slot] != 0 || topology_.wrapped()) &&
                (parity == bothParities || layout_.parities()[slot] == parity)) {
                visit(topology_.home(slot));
            }
        }
    }

    /// Hands over each cell that woke, once, in batches; then the set is empty.
    void drain(const std::function<void(rules::Cells)>& evaluate);

private:
    enum Mark : std::uint8_t { Asleep = 0, Awake = 1, Excluded = 2 };

    void drainLists(const std::function<void(rules::Cells)>& evaluate);
    void drainArrays(const std::function<void(rules::Cells)>& evaluate);

    const rules::CellLayout& layout_;
    const Topology& topology_;
    /// The distinct distances to neighbours, each with the parity of the cells that have it.
    std::vector<std::pair<std::ptrdiff_t, std::uint8_t>> reaches_;
    static constexpr std::uint8_t bothParities = 2;
    std::vector<std::uint8_t> hasEmitted_;
    std::vector<std::uint8_t> marks_;
    /// The cells set in hasEmitted_, unless the round is dense.
    std::vector<rules::Slot> emitted_;
    std::vector<rules::Slot> awake_;
    std::vector<rules::Slot> excluded_;
    std::size_t emitters_ = 0;
    bool dense_ = false;
    bool all_ = false;
};

}  // namespace tessera::simulation
