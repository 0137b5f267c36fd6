#include "engine/analysis/export/run_export.h"

#include "engine/analysis/export/drawing.h"
#include "engine/analysis/export/spatial_export.h"
#include "engine/base/setting_values.h"
#include "engine/base/text.h"
#include "engine/recording/message_log.h"
#include "engine/recording/replay.h"

namespace tessera::analysis {
namespace {

using Progress = std::function<void(Time)>;

/// Plays another playback only up to some time, and reports how far it has got.
class Excerpt final : public recording::Playback {
public:
    Excerpt(std::unique_ptr<Playback> whole, Time end, Progress progress)
        : whole_(std::move(whole)), end_(end), progress_(std::move(progress)) {
        spaces_ = whole_->spaces();
    }

    [[nodiscard]] Time start() const override { return whole_->start(); }
    [[nodiscard]] Time end() const override { return end_; }
    [[nodiscard]] Time now() const override { return whole_->now(); }
    [[nodiscard]] Time nextTime() const override {
        return whole_->hasInstantBy(end_) ? whole_->nextTime() : Time::infinity();
    }
    void advance() override {
        whole_->advance();
        changed_.assign(whole_->changed().begin(), whole_->changed().end());
        progress_(now());
    }
    void seek(Time time) override {
        whole_->approach(time);
        while (hasInstantBy(time)) {
            advance();
        }
    }
    [[nodiscard]] double value(const recording::CellPort& where, Time time) const override {
        return whole_->value(where, time);
    }
    void listChanges(bool wanted) override { whole_->listChanges(wanted); }
    void copyLayer(const recording::Layer& layer, Time time, std::vector<double>& values) const override {
        whole_->copyLayer(layer, time, values);
    }
    [[nodiscard]] const TuplePool& tuples() const override { return whole_->tuples(); }
    [[nodiscard]] std::string frameTitle(Time time) const override { return whole_->frameTitle(time); }

private:
    std::unique_ptr<Playback> whole_;
    Time end_;
    Progress progress_;
};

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
    Excerpt playback(origin.open(), time, progress);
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
