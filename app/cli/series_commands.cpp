#include <fmt/format.h>

#include "app/cli/commands.h"
#include "app/cli/option_values.h"
#include "app/cli/tool_options.h"
#include "engine/analysis/export/extraction.h"
#include "engine/analysis/fitting/model_fit.h"
#include "engine/analysis/measures/activity.h"
#include "engine/base/text.h"
#include "engine/formats/csv.h"

// The commands that work on the series of chosen cells.
namespace tessera::cli {
namespace {

/// The options shared by the commands that read some cells of a recording over time.
struct SeriesOptions {
    RecordingOptions files;
    analysis::Selection selection;

    /// The cells can also follow the recording: `3,4`, or `3 4` as EXTRAER takes them.
    std::vector<OptionGroup> describe(const std::vector<Option>& more) {
        OptionGroup cells{"Options", selectionOptions(selection)};
        const auto addPositional = [this, numbered = std::optional<std::size_t>()](const std::string& text) mutable {
            if (parseInteger(text) && numbered) {
                selection.named[*numbered] += ',' + text;
            } else {
                numbered = parseInteger(text) ? selection.named.size() : numbered;
                selection.named.push_back(text);
            }
        };
        cells.options.push_back({"CELLS", "CELLS", "The same as --cells (default: all)", addPositional, true});
        cells.options.insert(cells.options.end(), more.begin(), more.end());
        return {files.describe(), cells};
    }
};

Option everyOption(std::optional<Time>& interval) {
    return {"-i,--every", "TIME", "Sample this often, not at the instants of the recording",
            parseInto(interval, intervalValue)};
}

/// The options and the work of `tessera extract`, which writes cells or measures over time.
struct Extract : SeriesOptions {
    Time from;
    std::optional<Time> interval;
    bool counts = false;
    bool allMeasures = false;
    std::vector<std::string> measures;

    void write(recording::Playback& playback) const {
        if (from > playback.end() && interval) {
            throw SettingError("the recording ends at " + formatTime(playback.end()));
        }
        OutputFile out(files.output);
        if (!allMeasures && measures.empty()) {
            (counts ? analysis::extractCounts : analysis::extract)(playback, selection, from, interval, out);
        } else if (counts || selection.hasCells() || !selection.port.empty() || !selection.space.empty()) {
            throw SettingError("a measure is of the whole run; give either measures, or a space, a port and cells");
        } else {
            analysis::extractMeasures(playback,
                                      analysis::MeasureChoice(allMeasures ? std::vector<std::string>() : measures),
                                      from, interval, out);
        }
        out.commit();
    }
};

/// The options and the work of `tessera activity`, which measures how much cells change.
struct Activity : SeriesOptions {
    std::vector<double> quanta;
    bool eachCell = false;

    void write(recording::Playback& playback) const {
        const std::vector<analysis::CellActivity> cells = analysis::measureActivity(playback, selection);
        OutputFile out(files.output);
        const auto row = [&](const std::string& name, double activity, std::uint64_t outputs) {
            std::string text = fmt::format("{},{:.10g},{}", formats::csvText(name), activity, outputs);
            for (const double quantum : quanta) {
                text += fmt::format(",{:.0f}", activity / quantum);
            }
            out.write(text + '\n');
        };
        out.write("cell,activity,outputs");
        for (const double quantum : quanta) {
            out.write(fmt::format(",predicted_outputs_at_{}", quantum));
        }
        out.write("\n");
        analysis::CellActivity total;
        for (const analysis::CellActivity& cell : cells) {
            total.activity += cell.activity;
            total.outputs += cell.outputs;
            if (eachCell) {
                row(playback.spaces()[cell.where.space].nameOf(cell.where.cell, cell.where.port), cell.activity,
                    cell.outputs);
            }
        }
        row("total", total.activity, total.outputs);
        out.commit();
    }
};

}  // namespace

Command extractCommand() {
    const auto extract = std::make_shared<Extract>();
    const Option at{"--at", "TIME", "Only the state at this time", [&options = *extract](const std::string& text) {
                        options.from = timeValue(text);
                        options.interval = Time::infinity();
                    }};
    return {"extract", "Write the values of cells, or measures, over time as CSV",
            extract->describe(
                {{"-t,--from", "TIME", "The time of the first row", parseInto(extract->from, timeValue)},
                 everyOption(extract->interval),
                 at,
                 {"--counts", "", "Write the number of cells in each named state instead", setFlag(extract->counts)},
                 {"--measure", "NAME", "Write this measure instead; 'NAME { expression }' adds one; may be repeated",
                  [&options = *extract](const std::string& text) { options.measures.push_back(text); }, true},
                 {"--measures", "", "Write all measures instead", setFlag(extract->allMeasures)}}),
            [extract] {
                extract->files.read(
                    extract->files.source, [&](recording::Playback& playback) { extract->write(playback); },
                    analysis::MeasureChoice(extract->measures).added);
                return Status::Done;
            }};
}

Command activityCommand() {
    const auto activity = std::make_shared<Activity>();
    const auto addQuanta = [&quanta = activity->quanta](const std::string& text) {
        std::ranges::copy(listValue(text), std::back_inserter(quanta));
        if (std::ranges::min(quanta) <= 0) {
            throw SettingError("a quantum must be above 0");
        }
    };
    return {"activity", "Measure how much the cells vary, and the outputs that this predicts for a quantum",
            activity->describe(
                {{"-q,--quanta", "LIST", "Predict the outputs for these quanta", addQuanta, true},
                 {"--each-cell", "", "Write a row for each cell before the total", setFlag(activity->eachCell)}}),
            [activity] {
                activity->files.read([&](recording::Playback& playback) { activity->write(playback); });
                return Status::Done;
            }};
}

Command fitCommand() {
    struct Fit : SeriesOptions {
        analysis::FitSettings settings;
    };
    constexpr int highestOrder = 10;
    constexpr double leastTolerance = 10 * defaultTolerance;
    const auto fit = std::make_shared<Fit>();
    analysis::FitSettings& settings = fit->settings;
    return {
        "fit", "Turn recorded series into a GDEVS model of the fewest polynomial segments",
        fit->describe({{"--tolerance", "X", "How far the model may be from any sample (required)",
                        parseInto(settings.tolerance, nonNegativeValue)},
                       {"--order", "N", "The order of the polynomials, from 0 to 10 (default: 1)",
                        [&settings](const std::string& text) { settings.order = integerValue(text, 0, highestOrder); }},
                       everyOption(settings.interval)}),
        [fit] {
            if (fit->settings.tolerance < leastTolerance) {
                throw SettingError("give a --tolerance of at least 1e-7; a run cannot tell closer values apart");
            }
            fit->files.read([&](recording::Playback& playback) {
                fit->settings.selection = fit->selection;
                OutputFile out(fit->files.output);
                const analysis::FitSummary summary = analysis::fitModel(playback, fit->settings, out);
                out.commit();
                fmt::print(stderr, "segments: {}, for {} samples of {} {}\n", summary.segments, summary.samples,
                           summary.cells, summary.cells == 1 ? "cell" : "cells");
            });
            return Status::Done;
        }};
}

}  // namespace tessera::cli
