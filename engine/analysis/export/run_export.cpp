#include "engine/analysis/export/run_export.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/analysis/export/drawing.h"
#include "engine/analysis/export/spatial_export.h"
#include "engine/base/text.h"
#include "engine/recording/input_guard.h"
#include "engine/recording/logs/message_log.h"
#include "engine/recording/playback/excerpt.h"

namespace tessera::analysis {
namespace {

using language::Diagnostic;

/// One export under way.
struct ExportJob {
    const recording::RunOrigin& origin;
    const ExportRequest& request;
    Time until;
    /// The playback to export, which ends at `until`. Null for a format that simulates the run anew.
    std::unique_ptr<recording::Playback> playback{};
    std::vector<Diagnostic> warnings{};

    void simulate(simulation::Simulation& simulation, const std::function<void()>& afterRound) const {
        while (simulation.hasRoundBy(until)) {
            simulation.step();
            afterRound();
            request.progress(simulation.now());
        }
    }
};

void writeLog(ExportJob& job) {
    OutputFile file(job.request.path);
    recording::MessageLog log(*job.origin.model, file, {}, {});
    simulation::Simulation simulation(job.origin.model, job.origin.source->flags.spec().settings, {&log});
    job.simulate(simulation, [] {});
    file.commit();
}

void writeSavedRun(ExportJob& job) {
    const recording::RunSource source = job.origin.source->until(job.until);
    simulation::RunSettings settings = source.flags.spec().settings;
    settings.measureActivity = true;
    const auto saved = recording::SavedRun::stage(job.request.path, source);
    simulation::Simulation simulation(job.origin.model, settings);
    job.simulate(simulation, [&] { saved->follow(simulation); });
    saved->finish(simulation, job.until);
    job.warnings = warningsOfSaving(source);
}

WebPage pageOf(ExportJob& job) {
    const recording::RunOrigin& origin = job.origin;
    language::Diagnostics problems;
    WebPage page = WebPage::about(origin.file, origin.model ? &origin.model->text->modelFile() : nullptr, origin.cells,
                                  job.request.palette, problems);
    for (Diagnostic& problem : job.warnings = problems.sorted()) {
        // A page does without a palette that cannot be read, unless the user has asked for that one.
        if (problem.severity == language::Severity::Error && !job.request.palette.empty()) {
            throw language::DiagnosticError(problem);
        }
        problem.severity = language::Severity::Warning;
    }
    return page;
}

void writePage(ExportJob& job) {
    const WebPage page = job.request.page ? *job.request.page : pageOf(job);
    if (const std::string notice = page.write(*job.playback, job.request.path); !notice.empty()) {
        job.warnings.push_back(language::warningAbout({}, notice));
    }
}

void writeDrawing(ExportJob& job) {
    OutputFile file(job.request.path);
    DrawSettings settings;
    settings.selection = job.request.selection;
    draw(*job.playback, settings, file);
    file.commit();
}

std::vector<Time> timesEvery(const ExportJob& job, std::optional<Time> interval) {
    constexpr int mostTimes = 65'535;
    const Time start = job.playback->start();
    if (interval && (job.until - start).ticks() / interval->ticks() >= mostTimes) {
        throw SettingError(fmt::format("that is more than {} times; give a longer --every", mostTimes));
    }
    std::vector<Time> times;
    for (Time time = start; interval && time <= job.until; time = time + *interval) {
        times.push_back(time);
    }
    return times;
}

void writeIsochrones(ExportJob& job) {
    std::vector<Time> times = timesEvery(job, job.request.every.value_or(Time::fromSeconds(3600)));
    std::erase(times, Time());
    exportIsochrones(*job.playback, job.request.selection, job.request.plane,
                     times.empty() ? std::vector{job.until} : times, job.request.path);
}

void writeStatesEvery(ExportJob& job, std::optional<Time> interval) {
    const std::vector<Time> times = timesEvery(job, interval);
    exportStates(*job.playback, job.request.selection, job.request.plane,
                 times.empty() ? std::vector{job.until} : times, job.request.path, job.request.least);
}

void writeMap(ExportJob& job) {
    const ExportRequest& request = job.request;
    if (request.summary) {
        exportSummary(*job.playback, request.selection, request.plane, *request.summary, request.path, request.least);
    } else {
        writeStatesEvery(job, request.every);
    }
}

void writeVtkSteps(ExportJob& job) {
    constexpr int usualSteps = 100;
    const Time usual = Time::fromTicks((job.until - job.playback->start()).ticks() / usualSteps);
    writeStatesEvery(job, job.request.every || job.request.onlyLast || usual <= Time() ? job.request.every : usual);
}

/// A row of the table of formats.
struct Exporter {
    /// What a file of the format holds.
    enum class Content : std::uint8_t {
        /// All that the model does, which takes simulating it anew.
        Simulation,
        /// All cells and ports over the whole run.
        AllCells,
        /// One port over the whole run.
        OnePort,
        /// The states at chosen times.
        States,
    };

    ExportFormat format;
    Content content;
    void (*write)(ExportJob&);
};

using Content = Exporter::Content;

constexpr auto exporters = std::to_array<Exporter>({
    {{".html", "Web page that plays the run"}, Content::AllCells, writePage},
    {{".tsr", "Saved run"}, Content::Simulation, writeSavedRun},
    {{".log", "CD++ message log"}, Content::Simulation, writeLog},
    {{".drw", "Drawlog text"}, Content::OnePort, writeDrawing},
    {{".tif", "GeoTIFF raster"}, Content::States, writeMap},
    {{".asc", "ESRI ASCII raster"}, Content::States, writeMap},
    {{".nc", "NetCDF raster"}, Content::States, writeMap},
    {{".csv", "Cells as CSV"}, Content::States, writeMap},
    {{".geojson", "Perimeter, or a graph's cells, as GeoJSON"}, Content::States, writeMap},
    {{".gpkg", "Perimeter, or a graph's cells, as a GeoPackage"}, Content::States, writeMap},
    {{".isochrones.geojson", "Isochrones of a front, as GeoJSON"}, Content::States, writeIsochrones},
    {{".isochrones.gpkg", "Isochrones of a front, as a GeoPackage"}, Content::States, writeIsochrones},
    {{".pvd", "VTK time series"}, Content::States, writeVtkSteps},
});

const Exporter& exporterFor(const std::filesystem::path& path) {
    const std::string ending = toLower(path.extension().string());
    for (const std::string& wanted :
         {toLower(path.stem().extension().string()) + ending, ending == ".tiff" ? ".tif" : ending}) {
        const auto* found =
            std::ranges::find(exporters, wanted, [](const Exporter& each) { return each.format.ending; });
        if (found != exporters.end()) {
            return *found;
        }
    }
    std::vector<std::string_view> endings;
    std::ranges::transform(exporters, std::back_inserter(endings),
                           [](const Exporter& each) { return each.format.ending; });
    throw UnknownFormat(fmt::format("to say its format, the file's name must end in {} or {}",
                                    fmt::join(endings.begin(), endings.end() - 1, ", "), endings.back()));
}

void requireSource(const recording::RunOrigin& origin, std::string_view ending) {
    if (!origin.source) {
        throw SettingError(fmt::format("a log does not hold its model, so it cannot be written as {}", ending));
    }
}

/// A warning if the request chooses a space, port, plane or interval, but the format always holds all of them.
std::optional<Diagnostic> ignoredChoice(const Exporter& exporter, const ExportRequest& request) {
    const bool choosesCells = !request.selection.space.empty() || !request.selection.port.empty();
    const bool ignores = exporter.content != Content::States &&
                         (request.every || request.plane > 0 || (choosesCells && exporter.content != Content::OnePort));
    const std::string_view chosen = exporter.content == Content::OnePort ? "plane" : "space, port, plane";
    return ignores ? std::optional(language::warningAbout(
                         {}, fmt::format("a {} file holds the whole run, so the choice of a {} or interval is ignored",
                                         exporter.format.ending, chosen)))
                   : std::nullopt;
}

}  // namespace

ExportRequest ExportRequest::ofLayer(const recording::RunOrigin& origin, const recording::Layer& layer,
                                     const std::filesystem::path& path) {
    ExportRequest request{path};
    const Exporter& exporter = exporterFor(path);
    if (!origin.has(layer) || exporter.content == Content::Simulation || exporter.content == Content::AllCells) {
        return request;
    }
    const recording::SpaceInfo& space = origin.spaces[layer.space];
    const bool isTable = exporter.content == Content::States && space.lattice.graph() != nullptr;
    request.selection = {space.name, isTable ? "" : space.ports[layer.port], {}};
    if (exporter.write == writeMap) {
        if (layer.axes[1] != 1) {
            throw SettingError("a raster holds rows and columns; show the axes 0 and 1");
        }
        request.plane = static_cast<int>(space.shape.indexOf(layer.cellAt(0, 0)).value);
        if (layer.isSummary()) {
            request.summary = {layer.measure, layer.threshold};
            request.selection.port = space.ports[layer.port];
        }
    }
    return request;
}

std::vector<ExportFormat> exportFormats() {
    std::vector<ExportFormat> formats;
    std::ranges::transform(exporters, std::back_inserter(formats), &Exporter::format);
    return formats;
}

void checkExport(const recording::RunOrigin& origin, const ExportRequest& request) {
    const Exporter& exporter = exporterFor(request.path);
    recording::InputGuard(origin).protect(request.palette).checkMap(request.path);
    if (exporter.content == Content::Simulation) {
        requireSource(origin, exporter.format.ending);
    } else if (origin.spaces.empty()) {
        throw SettingError("the run has no cells to export");
    }
    if (request.summary && (exporter.write != writeMap || request.every)) {
        throw SettingError("a summary is one map of the whole run: give no interval, and a file such as .tif or .csv");
    }
    if (origin.isRecording() && request.until > origin.end) {
        throw SettingError("the recording ends at " + formatTime(origin.end));
    }
}

std::vector<Diagnostic> exportRun(const recording::RunOrigin& origin, const ExportRequest& request,
                                  std::unique_ptr<recording::Playback> playback) {
    checkExport(origin, request);
    const Exporter& exporter = exporterFor(request.path);
    ExportJob job{origin, request, request.until.value_or(origin.end)};
    recording::Playback* whole = nullptr;
    if (exporter.content != Content::Simulation) {
        playback = playback ? std::move(playback) : origin.open();
        whole = playback.get();
        if (auto* replay = dynamic_cast<recording::Replay*>(whole)) {
            replay->confirmEachStretch();
        }
        job.playback = std::make_unique<recording::Excerpt>(std::move(playback), job.until, request.progress);
    }
    exporter.write(job);
    if (const auto ignored = ignoredChoice(exporter, request)) {
        job.warnings.push_back(*ignored);
    }
    if (const std::string doubt = whole != nullptr ? whole->confirm() : ""; !doubt.empty()) {
        job.warnings.push_back(language::warningAbout(origin.file.string(), doubt));
    }
    return job.warnings;
}

std::vector<Diagnostic> saveRun(const recording::RunOrigin& origin, recording::Replay* played, Time until,
                                const std::filesystem::path& path) {
    recording::InputGuard(origin).check(path);
    requireSource(origin, ".tsr");
    played->saveInto(*recording::SavedRun::stage(path, origin.source->until(until)), until);
    return warningsOfSaving(*origin.source);
}

std::vector<Diagnostic> warningsOfSaving(const recording::RunSource& source) {
    const std::string warning = source.outsideFilesWarning();
    return warning.empty() ? std::vector<Diagnostic>() : std::vector{language::warningAbout({}, warning)};
}

}  // namespace tessera::analysis
