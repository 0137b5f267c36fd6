#include "engine/analysis/frames/change_journal.h"

#include <algorithm>

namespace tessera::analysis {
namespace {

/// The present values of one port in all cells, in the order of the cells.
std::vector<double> valuesOf(const recording::Playback& playback, std::size_t space, std::size_t port) {
    const Shape& shape = playback.spaces()[space].shape;
    std::vector<double> slice;
    if (shape.axes() == 2) {
        playback.copyLayer({space, port}, playback.now(), slice);
        return slice;
    }
    std::vector<double> all(shape.cellCount());
    forEachCell(Shape({shape.sizes().begin() + 2, shape.sizes().end()}).all(), [&](const Coordinates& plane) {
        const recording::Layer layer{space, port, plane};
        playback.copyLayer(layer, playback.now(), slice);
        for (std::size_t place = 0; const CellIndex cell : layer.cells(shape)) {
            all[cell.value] = slice[place++];
        }
    });
    return all;
}

}  // namespace

void ChangeJournal::expect(const std::vector<recording::SpaceInfo>& spaces) {
    std::size_t bytes = 0;
    for (const recording::SpaceInfo& space : spaces) {
        bytes += space.shape.cellCount() * space.ports.size() * sizeof(Change);
    }
    end_ = bytes > mostBytes_ ? Time() : end_;
}

void ChangeJournal::begin(const recording::Playback& playback) {
    // A polynomial's value changes after it is emitted, so adding up outputs would not give it.
    const auto unfit = [](const recording::SpaceInfo& space) { return space.moves || space.ports.size() > UINT16_MAX; };
    if (playback.spaces().size() > UINT16_MAX || std::ranges::any_of(playback.spaces(), unfit)) {
        end_ = playback.now();
        return;
    }
    start_.resize(playback.spaces().size());
    for (std::size_t space = 0; space < start_.size(); ++space) {
        for (std::size_t port = 0; port < playback.spaces()[space].ports.size(); ++port) {
            startBytes_ += start_[space].emplace_back(valuesOf(playback, space, port)).size() * sizeof(double);
        }
    }
    unplayed_ = playback.nextTime();
    instants_.push_back({playback.now(), 0});
}

void ChangeJournal::follow(const recording::Playback& playback) {
    if (!isOpen()) {
        return;
    }
    if (instants_.empty()) {
        begin(playback);
        return;
    }
    const std::size_t changes = changes_.size() + playback.earlierOutputs().size() + playback.changed().size();
    if (startBytes_ + changes * sizeof(Change) + instants_.size() * sizeof(Instant) > mostBytes_) {
        end_ = unplayed_;
        return;
    }
    unplayed_ = playback.nextTime();
    for (const auto& [time, where, value] : playback.earlierOutputs()) {
        add(time, where, value);
    }
    for (const recording::CellPort& where : playback.changed()) {
        add(playback.now(), where, playback.tuples().first(playback.value(where, playback.now())));
    }
}

void ChangeJournal::add(Time time, const recording::CellPort& where, double value) {
    if (instants_.back().time != time) {
        instants_.push_back({time, changes_.size()});
    }
    changes_.push_back({static_cast<std::uint32_t>(where.cell.value), static_cast<std::uint16_t>(where.space),
                        static_cast<std::uint16_t>(where.port), value});
}

void ChangeJournal::copyLayer(const recording::Layer& layer, const Shape& shape, Time time,
                              std::vector<double>& values) const {
    const auto later = std::ranges::upper_bound(instants_, time, {}, &Instant::time);
    std::vector<double> all = start_[layer.space][layer.port];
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
