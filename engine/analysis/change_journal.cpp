#include "engine/analysis/change_journal.h"

#include <algorithm>

namespace tessera::analysis {

void ChangeJournal::expect(const std::vector<recording::SpaceInfo>& spaces) {
    std::size_t bytes = 0;
    for (const recording::SpaceInfo& space : spaces) {
        bytes += space.shape.cellCount() * space.ports.size() * sizeof(Change);
    }
    end_ = bytes > mostBytes_ ? Time() : end_;
}

void ChangeJournal::follow(const recording::Playback& playback) {
    if (!isOpen()) {
        return;
    }
    // Polynomials are not what they were when they were emitted.
    const auto unfit = [](const recording::SpaceInfo& space) { return space.moves || space.ports.size() > UINT16_MAX; };
    const std::size_t bytes =
        (changes_.size() + playback.changed().size()) * sizeof(Change) + instants_.size() * sizeof(Instant);
    if (bytes > mostBytes_ || (instants_.empty() && (playback.spaces().size() > UINT16_MAX ||
                                                     std::ranges::any_of(playback.spaces(), unfit)))) {
        end_ = playback.now();
        return;
    }
    unplayed_ = playback.nextTime();
    if (instants_.empty() || instants_.back().time != playback.now()) {
        instants_.push_back({playback.now(), changes_.size()});
    }
    for (const recording::CellPort& where : playback.changed()) {
        changes_.push_back({static_cast<std::uint32_t>(where.cell.value), static_cast<std::uint16_t>(where.space),
                            static_cast<std::uint16_t>(where.port),
                            playback.tuples().first(playback.value(where, playback.now()))});
    }
}

void ChangeJournal::copyLayer(const recording::Layer& layer, const Shape& shape, Time time,
                              std::vector<double>& values) const {
    const auto later = std::ranges::upper_bound(instants_, time, {}, &Instant::time);
    std::vector<double> all(shape.cellCount(), undefined);
    std::for_each_n(changes_.begin(), later != instants_.end() ? later->firstChange : changes_.size(),
                    [&](const Change& change) {
                        if (change.space == layer.space && change.port == layer.port) {
                            all[change.cell] = change.value;
                        }
                    });
    if (shape.axes() == 2) {
        values = std::move(all);
        return;
    }
    values.clear();
    for (const CellIndex cell : layer.cells(shape)) {
        values.push_back(all[cell.value]);
    }
}

}  // namespace tessera::analysis
