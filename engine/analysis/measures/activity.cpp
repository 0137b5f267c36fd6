#include "engine/analysis/measures/activity.h"

namespace tessera::analysis {

std::vector<CellActivity> measureActivity(recording::Playback& playback, const Selection& selection) {
    constexpr std::size_t unselected = SIZE_MAX;
    const std::size_t space = selection.spaceIn(playback);
    const std::size_t port = selection.portIn(playback);
    std::vector<CellActivity> cells;
    std::vector<std::size_t> placeOf(playback.spaces()[space].shape.cellCount(), unselected);
    for (const recording::CellPort& where : selection.cellsIn(playback)) {
        if (placeOf[where.cell.value] == unselected) {
            placeOf[where.cell.value] = cells.size();
            cells.push_back({where});
        }
    }
    std::vector<double> last(cells.size(), undefined);
    std::vector<Time> lastOutput(cells.size(), playback.start());
    const auto look = [&](std::size_t place, Time time) {
        CellActivity& cell = cells[place];
        const double value = playback.tuples().first(playback.value(cell.where, time));
        cell.activity += variation(std::exchange(last[place], value), value);
        cell.least = std::fmin(cell.least, value);
        cell.greatest = std::fmax(cell.greatest, value);
    };
    const auto lookAtAll = [&](Time time) {
        for (std::size_t place = 0; place < cells.size(); ++place) {
            look(place, time);
        }
    };
    playback.seek(playback.start());
    lookAtAll(playback.start());
    while (!playback.nextTime().isInfinite()) {
        playback.advance();
        for (const recording::CellPort& where : playback.changed()) {
            if (const std::size_t place =
                    where.space == space && where.port == port ? placeOf[where.cell.value] : unselected;
                place != unselected) {
                look(place, playback.now());
                cells[place].outputs += std::exchange(lastOutput[place], playback.now()) != playback.now() ? 1 : 0;
            }
        }
    }
    // The values of polynomials go on changing after the last output.
    lookAtAll(playback.end().isInfinite() ? playback.now() : playback.end());
    return cells;
}

}  // namespace tessera::analysis
