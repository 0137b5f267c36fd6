#include "engine/analysis/export/extraction.h"

#include <algorithm>

#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/base/value_text.h"
#include "engine/formats/csv.h"

namespace tessera::analysis {
namespace {

/// Writes a row for each sample of the cells. `fields(time)` gives what follows the time, with its commas.
template <typename Fields>
void writeRows(recording::Playback& playback, const std::vector<recording::CellPort>& cells, Time from,
               std::optional<Time> interval, OutputFile& out, Fields fields) {
    std::vector<bool> wanted(playback.spaces()[cells[0].space].shape.cellCount());
    for (const recording::CellPort& where : cells) {
        wanted[where.cell.value] = true;
    }
    const auto isWanted = [&](const recording::CellPort& where) {
        return where.space == cells[0].space && where.port == cells[0].port && wanted[where.cell.value];
    };
    bool first = true;
    forEachSample(playback, from, interval, [&](Time time) {
        if (std::exchange(first, false) || interval || std::ranges::any_of(playback.changed(), isWanted)) {
            out.write(formatTime(time) + ',' + formats::csvNumber(time.milliseconds()) + fields(time) + '\n');
        }
        return true;
    });
}

}  // namespace

void extract(recording::Playback& playback, const Selection& selection, Time from, std::optional<Time> interval,
             OutputFile& out) {
    const std::vector<recording::CellPort> cells = selection.cellsIn(playback);
    const recording::SpaceInfo& space = playback.spaces()[cells[0].space];
    std::string header = "time,ms";
    for (const recording::CellPort& where : cells) {
        header.append(",").append(formats::csvText(space.nameOf(where.cell, where.port)));
    }
    out.write(header + '\n');
    writeRows(playback, cells, from, interval, out, [&](Time time) {
        std::string line;
        for (const recording::CellPort& where : cells) {
            const double value = playback.value(where, time);
            line.append(",").append(isTuple(value) ? formats::csvText(describeValue(value, playback.tuples(), 17))
                                                   : formats::csvNumber(value));
        }
        return line;
    });
}

void extractCounts(recording::Playback& playback, const Selection& selection, Time from, std::optional<Time> interval,
                   OutputFile& out) {
    const std::vector<recording::CellPort> cells = selection.cellsIn(playback);
    const recording::SpaceInfo& space = playback.spaces()[cells[0].space];
    const std::span<const model::NamedState> states = space.statesOf(cells[0].port);
    if (states.empty()) {
        throw SettingError("the port " + quote(space.ports[cells[0].port]) +
                           " has no named states to count; a model declares them with the key 'states'");
    }
    std::string header = "time,ms";
    for (const model::NamedState& state : states) {
        header.append(",").append(formats::csvText(state.name));
    }
    out.write(header + '\n');
    writeRows(playback, cells, from, interval, out, [&](Time time) {
        std::vector<std::size_t> counts(states.size());
        for (const recording::CellPort& where : cells) {
            if (const model::NamedState* state = model::stateWith(states, playback.value(where, time))) {
                ++counts[state - states.data()];
            }
        }
        std::string line;
        std::ranges::for_each(counts, [&](std::size_t count) { line += ',' + std::to_string(count); });
        return line;
    });
}

}  // namespace tessera::analysis
