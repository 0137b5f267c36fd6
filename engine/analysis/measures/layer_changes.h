#pragma once

#include <functional>

#include "engine/recording/playback/playback.h"

namespace tessera::analysis {

/// Keeps the values of a slice of cells up to date, round by round, from a playback that lists its changes.
class LayerChanges {
public:
    LayerChanges(const recording::Playback& playback, recording::Layer layer)
        : layer_(std::move(layer)), placeOf_(playback.spaces()[layer_.space].shape.cellCount(), outside) {
        for (std::uint32_t place = 0; const CellIndex cell : layer_.cells(playback.spaces()[layer_.space].shape)) {
            placeOf_[cell.value] = place++;
        }
        playback.copyLayer(layer_, playback.now(), values_);
    }

    /// The values of the layer's cells, in the order of a frame.
    [[nodiscard]] const std::vector<double>& values() const { return values_; }

    /// Call after each move. Calls `visit(place, before, after)` for each output, and returns true, unless this was
    /// the first round, whose outputs are the initial values. If the move has passed instants, it calls `passed(time)`
    /// after the outputs of each.
    template <typename Visit>
    bool update(const recording::Playback& playback, Visit visit, const std::function<void(Time)>& passed = {}) {
        if (!std::exchange(started_, true)) {
            playback.copyLayer(layer_, playback.now(), values_);
            return false;
        }
        const auto take = [&](const recording::CellPort& where, const auto& valueOf) {
            if (where.space == layer_.space && where.port == layer_.port && placeOf_[where.cell.value] != outside) {
                const std::size_t place = placeOf_[where.cell.value];
                const double value = valueOf();
                visit(place, std::exchange(values_[place], value), value);
            }
        };
        const auto earlier = playback.earlierOutputs();
        for (std::size_t i = 0; i < earlier.size(); ++i) {
            take(earlier[i].where, [&] { return earlier[i].value; });
            if (passed && (i + 1 == earlier.size() || earlier[i + 1].time != earlier[i].time)) {
                passed(earlier[i].time);
            }
        }
        for (const recording::CellPort& where : playback.changed()) {
            take(where, [&] { return playback.tuples().first(playback.value(where, playback.now())); });
        }
        return true;
    }

    /// What a change adds to the activity.
    static double variation(double before, double after) {
        return std::isfinite(after - before) ? std::abs(after - before) : 0;
    }

private:
    static constexpr std::uint32_t outside = UINT32_MAX;

    recording::Layer layer_;
    std::vector<std::uint32_t> placeOf_;
    std::vector<double> values_;
    bool started_ = false;
};

}  // namespace tessera::analysis
