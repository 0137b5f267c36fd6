#include "engine/analysis/export/extraction.h"

#include <algorithm>

#include <fmt/ranges.h>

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

MeasureChoice::MeasureChoice(const std::vector<std::string>& written) {
    for (const std::string& text : written) {
        added.insert(added.end(), text.find('{') != std::string::npos ? 1 : 0, text);
        names.emplace_back(trim(std::string_view(text).substr(0, text.find('{'))));
    }
}

std::vector<std::size_t> MeasureChoice::placesIn(const recording::Playback& playback) const {
    std::vector<std::string> known;
    std::ranges::transform(playback.measures(), std::back_inserter(known), &recording::MeasureInfo::name);
    std::vector<std::size_t> places;
    for (const std::string& name : names.empty() ? known : names) {
        const auto found = std::ranges::find(known, toLower(name));
        if (found == known.end()) {
            throw SettingError(fmt::format("the run has no measure {}; it has {}", quote(name),
                                           known.empty() ? "none" : fmt::format("{}", fmt::join(known, ", "))));
        }
        places.push_back(static_cast<std::size_t>(found - known.begin()));
    }
    return places;
}

void forEachMeasureRow(recording::Playback& playback, std::span<const std::size_t> measures, Time from,
                       std::optional<Time> interval, const std::function<void(Time, std::span<const double>)>& visit) {
    std::vector<double> last;
    const auto sample = [&](Time time) {
        std::vector<double> values;
        std::ranges::transform(measures, std::back_inserter(values),
                               [all = playback.measureValues(time)](std::size_t place) { return all[place]; });
        if (interval || last.empty() || !std::ranges::equal(values, last, isSameValue)) {
            visit(time, last = values);
        }
        return true;
    };
    playback.listChanges(false);
    if (interval) {
        forEachSample(playback, from, interval, sample);
    } else if (from <= playback.end()) {
        playback.seek(from);
        for (sample(from); !playback.nextTime().isInfinite(); sample(playback.now())) {
            playback.advance();
        }
        sample(playback.end().isInfinite() ? std::max(from, playback.now()) : playback.end());
    }
}

void extractMeasures(recording::Playback& playback, const MeasureChoice& choice, Time from,
                     std::optional<Time> interval, OutputFile& out) {
    const std::vector<std::size_t> measures = choice.placesIn(playback);
    if (measures.empty()) {
        throw SettingError("the run has no measures; add one, as in --measure 'total { sum(c for c in SPACE) }'");
    }
    std::string header = "time,ms";
    for (const std::size_t place : measures) {
        header.append(",").append(formats::csvText(playback.measures()[place].name));
    }
    out.write(header + '\n');
    forEachMeasureRow(playback, measures, from, interval, [&](Time time, std::span<const double> values) {
        std::string line = formatTime(time) + ',' + formats::csvNumber(time.milliseconds());
        std::ranges::for_each(values, [&](double value) { line += ',' + formats::csvNumber(value); });
        out.write(line + '\n');
    });
}

}  // namespace tessera::analysis
