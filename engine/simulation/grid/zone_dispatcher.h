#pragma once

#include <functional>

#include "engine/base/bits.h"
#include "engine/rules/environment.h"

namespace tessera::simulation {

/// Sorts cells by zone into batches that share a rule list, so that each batch can be evaluated together.
class ZoneDispatcher {
public:
    using Run = std::function<void(const model::RuleList&, rules::Cells)>;

    ZoneDispatcher(const model::CellSpaceModel& space, const rules::CellLayout& layout);

    [[nodiscard]] const model::RuleList& listOf(rules::Slot cell) const {
        return space_.ruleLists[listOf_.empty() ? space_.localTransition.value_or(0) : listOf_[cell]];
    }

    /// The index of each slot's rule list, or null in a space without zones.
    [[nodiscard]] const std::uint16_t* listsOfSlots() const { return listOf_.empty() ? nullptr : listOf_.data(); }

    /// Runs full batches at once, and keeps the rest until flush().
    void add(rules::Cells cells, const Run& run);
    void flush(const Run& run);
    /// Runs all of `cells` now. No cells may be waiting for flush() when it is called.
    void dispatch(rules::Cells cells, const Run& run) {
        add(cells, run);
        flush(run);
    }
    /// Runs, in the same way, the members of a set that lie within a span.
    void dispatch(const Bits& cells, Bits::Span span, const Run& run);

private:
    const model::CellSpaceModel& space_;
    /// The index of each slot's rule list. Empty in a space without zones.
    LargeArray<std::uint16_t> listOf_;
    std::vector<std::vector<rules::Slot>> waiting_;
    std::vector<std::uint32_t> started_;
};

}  // namespace tessera::simulation
