#include "engine/analysis/fitting/model_fit.h"

#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/analysis/fitting/segment_fit.h"
#include "engine/base/setting_values.h"

namespace tessera::analysis {
namespace {

/// Each rule schedules the segment that starts next, for the time at which it starts.
std::string rulesOf(const std::vector<Segment>& segments, const std::vector<double>& times, std::size_t axes) {
    std::string rules;
    for (const Segment& segment : segments) {
        const std::vector<double>& c = segment.coefficients;
        const std::string result =
            c.empty() ? "?" : fmt::format(fmt::runtime(c.size() > 1 ? "poly({})" : "{}"), fmt::join(c, ", "));
        const double start = times[segment.first];
        if (segment.first == 0) {
            rules += c.empty() ? ""
                               : fmt::format("rule : {{ {} }} {} {{ time = 0 and {} = ? }}\n", result, start,
                                             formatCoordinates(Coordinates(axes, 0)));
            continue;
        }
        // Between whole milliseconds, the subtraction may be a picosecond out. Such a segment starts a little early.
        constexpr double mostMarginMilliseconds = 1e-7;
        const double margin =
            start == std::floor(start) && times[segment.first - 1] == std::floor(times[segment.first - 1])
                ? 0
                : std::min(mostMarginMilliseconds, (start - times[segment.first - 1]) / 4);
        rules += fmt::format("rule : {{ {} }} {{ {} - time }} {{ time < {} }}\n", result, start - margin,
                             start - (margin > 0 ? 2 * margin : 0.5));
    }
    return rules + "rule : { } 0 { t }\n";
}

}  // namespace

FitSummary fitModel(recording::Playback& playback, const FitSettings& settings, OutputFile& out) {
    constexpr std::size_t mostValuesAtOnce = 8'000'000;
    const std::vector<recording::CellPort> cells = settings.selection.cellsIn(playback);
    const recording::SpaceInfo& space = playback.spaces()[cells[0].space];
    if (cells.size() > 1 && space.lattice.graph() != nullptr) {
        throw SettingError(
            "a fitted model is a grid, so it can follow only one cell of a graph; name that with --cell");
    }
    const Shape shape = cells.size() > 1 ? space.shape : Shape({1, 1});
    std::vector<double> times;
    forEachSample(playback, Time(), settings.interval, [&](Time time) {
        times.push_back(time.milliseconds());
        return true;
    });
    out.write(fmt::format(
        "% Polynomials of order {} that follow {} within {}, up to {}.\n[top]\ncomponents : {}\n\n[{}]\ntype : "
        "cell\ndim : {}\n"
        "arithmetic : standard\ndelay : inertial\ninitialValue : ?\nlocalTransition : unfitted\n\n[unfitted]\nrule : "
        "{{ }} 0 {{ t }}\n",
        settings.order, cells.size() > 1 ? space.name : space.nameOf(cells[0].cell, cells[0].port), settings.tolerance,
        formatTime(playback.end()), space.name, space.name, formatCoordinates(shape.sizes())));

    // The recording is played once for each group of cells whose series fit in memory together.
    FitSummary summary{cells.size(), times.size(), 0};
    std::map<std::string, std::size_t> sections;
    std::vector<std::string> zones;
    const std::size_t groupSize = std::max<std::size_t>(1, mostValuesAtOnce / times.size());
    for (std::size_t done = 0; done < cells.size(); done += groupSize) {
        const auto group = std::span(cells).subspan(done, std::min(groupSize, cells.size() - done));
        std::vector<std::vector<double>> series(group.size());
        forEachSample(playback, Time(), settings.interval, [&](Time time) {
            for (std::size_t i = 0; i < group.size(); ++i) {
                series[i].reserve(times.size());
                series[i].push_back(playback.tuples().first(playback.value(group[i], time)));
            }
            return true;
        });
        for (std::size_t i = 0; i < group.size(); ++i) {
            // The slack covers rounding in the run that follows the polynomials.
            constexpr double slack = 1e-6;
            const std::vector<Segment> segments =
                fitSegments(times, series[i], settings.order, settings.tolerance * (1 - slack));
            summary.segments += segments.size();
            const std::string rules = rulesOf(segments, times, shape.axes());
            const auto [section, added] = sections.try_emplace(rules, sections.size() + 1);
            zones.resize(sections.size());
            zones[section->second - 1] +=
                formatCoordinates(shape.coordinatesOf(cells.size() > 1 ? group[i].cell : CellIndex{})) + ' ';
            if (added) {
                out.write(fmt::format("\n[curve-{}]\n{}", section->second, rules));
            }
        }
    }
    out.write(fmt::format("\n[{}]\n", space.name));
    for (std::size_t zone = 0; zone < zones.size(); ++zone) {
        out.write(fmt::format("zone : curve-{} {{ {}}}\n", zone + 1, zones[zone]));
    }
    return summary;
}

}  // namespace tessera::analysis
