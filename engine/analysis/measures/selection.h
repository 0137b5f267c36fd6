#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/recording/playback/playback.h"

namespace tessera::analysis {

/// The part of a recording that a tool looks at. Members throw SettingError for what the recording does not have.
struct Selection {
    /// The space, the port and the cells. An empty name, or a list without boxes, does not restrict the selection.
    std::string space;
    std::string port;
    std::vector<Box> cells;
    /// Further cells, as the user wrote them. The cells of a graph are given by name.
    std::vector<std::string> named{};

    [[nodiscard]] bool hasCells() const { return !cells.empty() || !named.empty(); }

    /// The named space, or the first.
    [[nodiscard]] std::size_t spaceIn(const recording::Playback& playback) const;
    /// The named port of the selected space, or its main port.
    [[nodiscard]] std::size_t portIn(const recording::Playback& playback) const;
    /// The selected cells, on the selected port, in the order in which they were asked for.
    [[nodiscard]] std::vector<recording::CellPort> cellsIn(const recording::Playback& playback) const;
};

/// Calls `visit(time)` at each instant at which a cell emits, and at the first; or, given an interval, at its
/// multiples from `from` to the end. `visit` returns false to stop.
template <typename Visit>
void forEachSample(recording::Playback& playback, Time from, std::optional<Time> interval, Visit visit) {
    if (interval) {
        for (Time time = std::max(from, playback.start()); time <= playback.end() && !time.isInfinite();
             time = time + *interval) {
            playback.seek(time);
            if (!visit(time) || (playback.end().isInfinite() && playback.nextTime().isInfinite())) {
                return;
            }
        }
        return;
    }
    const Time first = std::max(from, playback.start());
    playback.seek(first);
    for (bool goOn = first > playback.end() || visit(first); goOn && !playback.nextTime().isInfinite();) {
        playback.advance();
        goOn = playback.changed().empty() || visit(playback.now());
    }
}

}  // namespace tessera::analysis
