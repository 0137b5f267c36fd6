#include "engine/analysis/export/run_export.h"

#include "engine/analysis/export/drawing.h"
#include "engine/analysis/export/spatial_export.h"
#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/recording/logs/message_log.h"
#include "engine/recording/playback/excerpt.h"
#include "engine/recording/saved/replay.h"

namespace tessera::analysis {
namespace {

using Progress = std::function<void(Time)>;

void simulate(simulation::Simulation& simulation, Time stop, const Progress& afterRound) {
    while (simulation.hasRoundBy(stop)) {
        simulation.step();
        afterRound(simulation.now());
    }
}

void writeLog(const recording::RunOrigin& origin, Time stop, const std::filesystem::path& path,
              const Progress& progress) {
    OutputFile file(path);
    recording::MessageLog log(*origin.model, file, {}, {});
    simulation::Simulation simulation(origin.model, origin.source->flags.spec().settings, {&log});
    simulate(simulation, stop, progress);
    file.commit();
}

void writeSavedRun(const recording::RunOrigin& origin, Time stop, const std::filesystem::path& path,
                   const Progress& progress) {
    OutputFile file(path);
    const recording::RunSource source = origin.source->until(stop);
    simulation::RunSettings settings = source.flags.spec().settings;
    settings.measureActivity = true;
    {
        const auto saved = recording::SavedRun::create(file.partialPath(), source);
        simulation::Simulation simulation(origin.model, settings);
        simulate(simulation, stop, [&](Time time) {
            saved->follow(simulation);
            progress(time);
        });
        saved->finish(simulation, stop);
    }
    file.commit();
}

}  // namespace

void exportRun(const recording::RunOrigin& origin, const recording::Layer& layer, Time time,
               const std::filesystem::path& path, const Progress& progress, const WebPage& page) {
    const std::string ending = toLower(path.extension().string());
    if (std::error_code ignored; std::filesystem::equivalent(path, origin.file, ignored)) {
        throw SettingError(path.string() + " is the recording that is open; choose another name");
    }
    if (ending == ".log" || ending == ".tsr") {
        if (!origin.source) {
            throw SettingError("a log does not hold its model, so it cannot be written as " + ending);
        }
        (ending == ".log" ? writeLog : writeSavedRun)(origin, time, path, progress);
        return;
    }
    if (!origin.has(layer)) {
        throw SettingError("the run has no cells to export");
    }
    const recording::SpaceInfo& space = origin.spaces[layer.space];
    const Selection selection{space.name, space.ports[layer.port], {}};
    recording::Excerpt playback(origin.open(), time, progress);
    if (ending == ".html") {
        page.write(playback, path);
        return;
    }
    if (ending == ".drw") {
        OutputFile file(path);
        DrawSettings settings;
        settings.selection = selection;
        draw(playback, settings, file);
        file.commit();
        return;
    }
    if (ending != ".pvd" && layer.axes[1] != 1) {
        throw SettingError("a raster holds rows and columns; show the axes 0 and 1");
    }
    std::vector<Time> times;
    const Time::Ticks length = (time - playback.start()).ticks();
    constexpr int steps = 100;  // Of a VTK series; a raster has only the last.
    for (int step = ending == ".pvd" && length >= steps ? 0 : steps; step <= steps; ++step) {
        times.push_back(playback.start() + Time::fromTicks(length * step / steps));
    }
    exportStates(playback, space.lattice.graph() != nullptr ? Selection{space.name, {}, {}} : selection,
                 ending == ".pvd" ? 0 : static_cast<int>(space.shape.indexOf(layer.cellAt(0, 0)).value), times, path);
}

}  // namespace tessera::analysis
