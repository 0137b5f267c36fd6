#include <mutex>

#include <fmt/format.h>

#include "app/cli/commands.h"
#include "app/cli/model_options.h"
#include "app/cli/option_values.h"
#include "app/cli/progress_bar.h"
#include "app/cli/tool_options.h"
#include "engine/analysis/export/run_export.h"
#include "engine/analysis/export/spatial_export.h"
#include "engine/analysis/studies/ensemble.h"
#include "engine/base/text.h"
#include "engine/formats/graphs/graph_writer.h"
#include "engine/formats/maps/raster_writer.h"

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

/// The options and the work of `tessera export`, which writes a recorded run in the format that the file's name says.
struct Export {
    RecordingOptions files;
    analysis::ExportRequest request;

    [[nodiscard]] Status execute() {
        if (files.output == "-") {
            throw SettingError("name the file with -o; its ending, such as .tif, .gpkg or .html, says the format");
        }
        request.path = files.output;
        request.onlyLast = request.until.has_value();
        auto [playback, origin] = files.open(files.source);
        std::ranges::for_each(analysis::exportRun(origin, request, std::move(playback)), printDiagnostic);
        return Status::Done;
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
        if (isSameFile(mean, probability)) {
            throw SettingError("--mean and --probability each need a file of their own");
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
                recording::InputGuard(*loaded->model).checkMap(path);
                const OutputFile trial(path);  // An unwritable path should fail before the runs, not after them.
            }
        }
        interrupted();  // From here on, Ctrl-C ends the command in good order.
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
        progress.clear();
        std::ranges::for_each(maps->warnings, printDiagnostic);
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
    analysis::ExportRequest& request = options->request;
    OptionGroup what{"What to export", layerOptions(request.selection, request.plane)};
    what.options.insert(
        what.options.end(),
        {{"--at", "TIME", "The time, or the last of a series (default: the end)", parseInto(request.until, timeValue)},
         {"--every", "TIME", "A series at this interval (default for .pvd: 101 times)",
          parseInto(request.every, intervalValue)},
         {"--summary", "KIND",
          "Of each cell's past: max, time-of-max, first-above=X or time-above=X, with times in seconds",
          parseInto(request.summary, analysis::Summary::parse)},
         {"--least", "X", "A perimeter is around the cells from this value up (default: 0)",
          parseInto(request.least, numberValue)},
         {"--palette", "FILE",
          "The colours of a web page (default: the .pal beside the recording, or beside its model)",
          storeIn(request.palette)}});
    return {"export",
            "Write cells as GeoTIFF, ESRI ASCII, NetCDF or CSV, as shapes, a VTK time series, a web page or a log",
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
