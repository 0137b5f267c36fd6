#include "engine/simulation/grid/series_clock.h"

namespace tessera::simulation {

SeriesClock::SeriesClock(const model::CellSpaceModel& space, const Topology& topology, const ZoneDispatcher& zones) {
    if (std::ranges::any_of(space.tables, &model::Table::isSeries)) {
        std::map<const model::RuleList*, Bits> followers;
        const model::RuleList* last = nullptr;
        Bits* cells = nullptr;
        topology.cells().forEach([&](rules::Slot cell) {
            if (const model::RuleList* list = &zones.listOf(cell); std::exchange(last, list) != list) {
                cells = &followers[list];
                cells->words.resize(topology.cells().words.size());
            }
            cells->add(cell);
        });
        for (const auto& [list, ofList] : followers) {
            for (const model::Table* series : list->series) {
                readers_[series].words.resize(ofList.words.size());
                readers_[series] |= ofList;
            }
        }
    }
    skipTo(Time());
}

std::optional<Bits> SeriesClock::readersAt(Time time) const {
    if (readers_.empty()) {
        return std::nullopt;
    }
    Bits cells;
    cells.words.resize(readers_.begin()->second.words.size());
    for (const auto& [series, readers] : readers_) {
        if (std::ranges::binary_search(series->times, time)) {
            cells |= readers;
        }
    }
    return cells;
}

Bits SeriesClock::expire() {
    Bits cells = readersAt(next_).value_or(Bits());
    skipTo(next_);
    return cells;
}

void SeriesClock::skipTo(Time time) {
    next_ = Time::infinity();
    for (const auto& [series, readers] : readers_) {
        if (const auto row = std::ranges::upper_bound(series->times, time); row != series->times.end()) {
            next_ = std::min(next_, *row);
        }
    }
}

}  // namespace tessera::simulation
