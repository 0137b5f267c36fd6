#include <mutex>

#include <fmt/format.h>

#include "app/cli/commands.h"
#include "app/cli/model_options.h"
#include "app/cli/option_values.h"
#include "app/cli/progress_bar.h"
#include "app/cli/tool_options.h"
#include "engine/analysis/experiments/ensemble.h"
#include "engine/analysis/export/spatial_export.h"
#include "engine/analysis/export/web_page.h"
#include "engine/base/text.h"
#include "engine/formats/graphs/graph_writer.h"
#include "engine/formats/maps/raster_writer.h"
#include "engine/recording/saved/replay.h"

// The commands that write maps.
namespace tessera::cli {
namespace {

std::vector<Option> layerOptions(analysis::Selection& selection, int& plane) {
    std::vector<Option> options = selectionOptions(selection);
    options.back() = {"--plane", "N", "The plane, from 0 (default: 0)", [&plane](const std::string& text) {
                          plane = static_cast<int>(integerValue(text, 0, INT32_MAX));
                      }};
    return options;
}

/// The options and the work of `tessera export`, which writes recorded states as rasters or VTK files.
struct Export {
    RecordingOptions files;
    analysis::Selection selection;
    int plane = 0;
    std::optional<Time> at;
    std::optional<Time> interval;
    double least = 0;
    std::string palette;

    [[nodiscard]] Status execute() const {
        if (files.output == "-") {
            throw SettingError(
                "name the file with -o, ending in .tif, .asc, .nc, .csv, .geojson, .gpkg, .pvd or .html");
        }
        files.read([this](recording::Playback& playback) {
            toLower(files.output).ends_with(".html") ? writePage(playback) : write(playback);
        });
        return Status::Done;
    }

    void writePage(recording::Playback& playback) const {
        if (at || interval || !selection.space.empty() || !selection.port.empty() || plane > 0) {
            throw SettingError(
                "a web page holds the whole run, so it takes no --at, --every, --space, --port or --plane");
        }
        const auto* replay = dynamic_cast<const recording::Replay*>(&playback);
        language::Diagnostics problems;
        const auto page = analysis::WebPage::about(
            files.source, replay != nullptr ? &replay->simulation().model().text->modelFile() : nullptr, files.model,
            palette, problems);
        for (const language::Diagnostic& problem : problems.sorted()) {
            problem.severity == language::Severity::Error ? throw language::DiagnosticError(problem)
                                                          : printDiagnostic(problem);
        }
        if (const std::string notice = page.write(playback, files.output); !notice.empty()) {
            fmt::print(stderr, "tessera: {}\n", notice);
        }
    }

    void write(recording::Playback& playback) const {
        constexpr std::size_t mostTimes = 65'535;
        const bool vtk = toLower(files.output).ends_with(".pvd");
        if (at > playback.end()) {
            throw SettingError("the recording ends at " + formatTime(playback.end()));
        }
        std::vector<Time> times;
        const Time last = at.value_or(playback.end());
        constexpr int usualVtkSteps = 100;
        const Time step = interval.value_or(vtk && !at ? Time::fromTicks(last.ticks() / usualVtkSteps) : Time());
        for (Time time = playback.start(); step > Time() && time <= last && times.size() <= mostTimes;
             time = time + step) {
            times.push_back(time);
        }
        if (times.size() > mostTimes) {
            throw SettingError(fmt::format("that is more than {} times; give a longer --every", mostTimes));
        }
        analysis::exportStates(playback, selection, plane, times.empty() ? std::vector{last} : times, files.output,
                               least);
    }
};

/// The options and the work of `tessera ensemble`, which maps the outcome of a model over many seeds.
struct Ensemble {
    ModelOptions model;
    analysis::EnsembleSettings settings;
    std::string mean;
    std::string probability;

    [[nodiscard]] Status execute() const {
        if (settings.seeds.empty() || (mean.empty() && probability.empty())) {
            throw SettingError("give --seeds, and a file for --mean or --probability");
        }
        const auto loaded = model.loadAndReport();
        if (!loaded) {
            return Status::BadInput;
        }
        const bool writes = settings.peers == nullptr || settings.peers->isRoot();
        for (const std::string& path : {mean, probability}) {
            if (!path.empty() && writes) {
                const auto& spaces = loaded->model->spaces;
                const auto space =
                    settings.selection.space.empty()
                        ? spaces.begin()
                        : std::ranges::find(spaces, toLower(settings.selection.space), &model::CellSpaceModel::name);
                const CellGraph* graph = space != spaces.end() ? space->lattice.graph() : nullptr;
                graph != nullptr ? formats::checkCellTableName(path, *graph) : formats::checkRasterName(path, 1);
                refuseToOverwrite(path, *loaded->source.files);
                const OutputFile trial(path);  // A name that cannot be written should not wait until the runs are over.
            }
        }
        std::mutex mutex;
        ProgressBar progress;
        const auto maps = analysis::runEnsemble(loaded->source, settings, [&](std::size_t done) {
            if (const std::unique_lock lock(mutex, std::try_to_lock); lock && progress.due()) {
                progress.show(static_cast<double>(done) / static_cast<double>(settings.seeds.size()),
                              fmt::format("{} of {} runs", done, settings.seeds.size()));
            }
            return !interrupted();
        });
        if (!maps) {
            return writes ? Status::Interrupted : Status::Done;
        }
        for (const auto& [path, map] : {std::pair{mean, &maps->mean}, {probability, &maps->probability}}) {
            if (!path.empty()) {
                analysis::writeCellsAsRaster(
                    path, maps->space, std::array{model.flags.spec().stop},
                    [values = map](std::size_t) { return *values; }, map == &maps->mean ? "mean" : "probability");
            }
        }
        return Status::Done;
    }
};

}  // namespace

Command exportCommand() {
    const auto options = std::make_shared<Export>();
    OptionGroup what{"What to export", layerOptions(options->selection, options->plane)};
    what.options.insert(
        what.options.end(),
        {{"--at", "TIME", "The time, or the last of a series (default: the end)", parseInto(options->at, timeValue)},
         {"--every", "TIME", "A series at this interval (default for .pvd: 101 times)",
          parseInto(options->interval, intervalValue)},
         {"--least", "X", "A perimeter is around the cells from this value up (default: 0)",
          parseInto(options->least, numberValue)},
         {"--palette", "FILE",
          "The colours of a web page (default: the .pal beside the recording, or beside its model)",
          storeIn(options->palette)}});
    return {"export",
            "Write cells as GeoTIFF, ESRI ASCII, NetCDF or CSV, as shapes, a VTK time series or a web page",
            {options->files.describe(), what},
            [options] { return options->execute(); }};
}

Command ensembleCommand(Peers* peers) {
    const auto options = std::make_shared<Ensemble>();
    options->settings.peers = peers;
    analysis::EnsembleSettings& settings = options->settings;
    const auto seeds = [&settings](const std::string& text) {
        for (const double seed : listValue(text)) {
            settings.seeds.push_back(integerValue(fmt::format("{}", seed), 0, INT64_MAX));
        }
    };
    OptionGroup maps{"Ensemble", layerOptions(settings.selection, settings.plane)};
    maps.options.insert(
        maps.options.begin(),
        {{"--seeds", "LIST", "The seeds, such as 1:100", seeds},
         {"--mean", "FILE",
          "Write each cell's mean last value: .tif, .asc, .nc or .csv; of a graph, .gpkg, .geojson or .csv",
          storeIn(options->mean)},
         {"--probability", "FILE", "Write the part of the runs in which it ends from --least to --greatest",
          storeIn(options->probability)},
         {"--least", "X", "Default: 0", parseInto(settings.least, numberValue)},
         {"--greatest", "X", "Default: no limit", parseInto(settings.greatest, numberValue)},
         threadsOption(settings.threads)});
    std::vector<OptionGroup> groups = options->model.describeRun();
    groups.insert(groups.begin() + 1, maps);
    return {"ensemble", "Run many seeds, and write maps of the mean and of a probability", groups,
            [options] { return options->execute(); }};
}

}  // namespace tessera::cli
