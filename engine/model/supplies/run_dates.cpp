#include "engine/model/supplies/run_dates.h"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/formats/tables/dates.h"

namespace tessera::model {

void readStart(const language::Section& section, const LoadContext& context, CellSpaceModel& space) {
    const language::Entry* entry = section.find("start");
    if (entry == nullptr || !space.semantics.readsFilesAsStated()) {
        return;
    }
    std::vector<std::string> words;
    std::ranges::transform(entry->words, std::back_inserter(words), &language::Word::text);
    const auto date = formats::parseDate(fmt::format("{}", fmt::join(words, " ")));
    space.start = date && date->fullYear == 0 ? date->instant(formats::DateOrder::YearFirst) : std::nullopt;
    space.statesStart = space.start.has_value();
    if (!space.statesStart) {
        context.reporter.warning(entry->key.span, "start is ignored; write a date such as 'start : 2026-07-01 14:00'");
    }
}

void boundIntervals(formats::Timeline& line, bool ending) {
    std::vector<Time>& times = line.times;
    if (!ending) {
        times.push_back(times.back() + (times.back() - times[times.size() - 2]));
        return;
    }
    const Time first = times[1] - times[0];
    times.insert(times.begin(), times[0] - first);
    if (line.date) {
        line.date = *line.date - first;
        std::ranges::transform(times, times.begin(), [=](Time time) { return time + first; });
    }
}

std::size_t placeInRun(formats::Timeline& line, language::Span file, const LoadContext& context,
                       CellSpaceModel& space) {
    std::vector<Time>& times = line.times;
    if (line.date && space.start && space.statesStart) {
        const Time shift = *line.date - *space.start;
        std::ranges::transform(times, times.begin(), [=](Time time) { return time + shift; });
        if (times.size() > 1 && times.back() + (times.back() - times[times.size() - 2]) <= Time()) {
            context.reporter.warning(file, fmt::format("these data end on {}, before the start of the run",
                                                       formats::formatDate(*space.start + times.back())));
        }
    } else if (line.date && space.start && line.date != space.start) {
        const std::string later = "start : " + formats::formatDate(std::max(*line.date, *space.start));
        context.reporter.warning(
            file,
            fmt::format("these data begin on {}, and others on {}, but both count from time 0; add '{}'",
                        formats::formatDate(*line.date), formats::formatDate(*space.start), later),
            language::Fix::adding(space.name, later));
    } else if (line.date) {
        space.start = line.date;
    }
    const auto begun = std::ranges::upper_bound(times, Time()) - times.begin();
    const std::ptrdiff_t over = std::max<std::ptrdiff_t>(begun - 1, 0);
    times.erase(times.begin(), times.begin() + over);
    times[0] = std::max(times[0], Time());
    return static_cast<std::size_t>(over);
}

void noteTimes(const formats::Timeline& line, bool areBounds, Supply& supply) {
    const std::vector<Time>& times = line.times;
    supply.date = line.date;
    supply.length = times.back() + (areBounds || times.size() < 2 ? Time() : times.back() - times[times.size() - 2]);
}

}  // namespace tessera::model
