#include "engine/simulation/grid/zone_dispatcher.h"

#include <algorithm>

namespace tessera::simulation {

ZoneDispatcher::ZoneDispatcher(const model::CellSpaceModel& space, const rules::CellLayout& layout)
    : space_(space), waiting_(space.ruleLists.size()) {
    if (!space.zones.empty() || !space.zoneOfCell.empty()) {
        listOf_.assign(layout.slotCount(), static_cast<std::uint16_t>(space.localTransition.value_or(0)));
    }
    for (std::size_t cell = 0; cell < space.zoneOfCell.size(); ++cell) {
        if (space.zoneOfCell[cell] != model::CellSpaceModel::noZone && layout.owns({cell})) {
            listOf_[layout.slotOf(CellIndex{cell})] = static_cast<std::uint16_t>(space.zoneOfCell[cell]);
        }
    }
    for (const model::Zone& zone : space.zones) {
        layout.forEachRow(zone.box, [&](const Coordinates&, rules::Slot slot, std::size_t length) {
            std::fill_n(&listOf_[slot], length, zone.ruleList);
        });
    }
}

void ZoneDispatcher::add(rules::Cells cells, const Run& run) {
    if (listOf_.empty()) {
        rules::forEachBatch(cells, [&](rules::Cells batch) { run(listOf(0), batch); });
        return;
    }
    for (const rules::Slot cell : cells) {
        const std::uint32_t list = listOf_[cell];
        std::vector<rules::Slot>& batch = waiting_[list];
        if (batch.size() == rules::batchSize) {
            run(space_.ruleLists[list], batch);
            batch.clear();
        } else if (batch.empty()) {
            started_.push_back(list);
        }
        batch.push_back(cell);
    }
}

void ZoneDispatcher::dispatch(const Bits& cells, Bits::Span span, const Run& run) {
    std::vector<rules::Slot> batch;
    cells.forEach(cells.trimmed(span), [&](rules::Slot cell) {
        batch.push_back(cell);
        if (batch.size() == rules::batchSize) {
            add(batch, run);
            batch.clear();
        }
    });
    dispatch(batch, run);
}

void ZoneDispatcher::flush(const Run& run) {
    for (const std::uint32_t list : started_) {
        run(space_.ruleLists[list], waiting_[list]);
        waiting_[list].clear();
    }
    started_.clear();
}

}  // namespace tessera::simulation
