#include "app/studio/charts/comparison_dock.h"

#include <numeric>

#include <QDockWidget>
#include <QTimer>

#include "app/studio/charts/chart_links.h"
#include "app/studio/charts/comparison_job.h"
#include "app/studio/shell/docks.h"
#include "engine/analysis/experiments/tuner.h"
#include "engine/base/setting_values.h"
#include "viz/comparison/comparison_setup.h"
#include "viz/comparison/tile_grid.h"

namespace tessera::studio {
namespace {

using recording::Layer;
using simulation::RunFlags;

constexpr std::size_t mostRuns = 2000;
constexpr std::size_t mostTiles = 8;

/// Drives the comparison panel: has the listed runs measured against their references in the background, and shows some
/// of them at the time of the window's own run.
class ComparisonFeed final : public QObject {
public:
    explicit ComparisonFeed(EventBus& bus) : bus_(bus), dock_(makeDock("comparison", tr("Comparison"), panel_)) {
        setParent(dock_);
        watchOpenness(*dock_, [this] { want(); });
        connect(&panel_->setup(), &viz::ComparisonSetup::compareWanted, this,
                [this] { attempt([this] { compare(); }); });
        connect(&panel_->setup(), &viz::ComparisonSetup::quantumWanted, this,
                [this](double budget) { attempt([&] { tune(budget); }); });
        connect(&panel_->setup(), &viz::ComparisonSetup::cancelWanted, this, [this] { stop(tr("Cancelled")); });
        connect(panel_, &viz::ComparisonPanel::differenceToggled, this, &ComparisonFeed::want);
        connect(panel_, &viz::ComparisonPanel::runsSelected, this, &ComparisonFeed::chooseTiles);
        connect(&panel_->tiles(), &viz::TileGrid::cellClicked, this, &ComparisonFeed::select);
        connect(&poll_, &QTimer::timeout, this, &ComparisonFeed::showProgress);
        bus.subscribe<RunChanged>(this, [this](const RunChanged& event) { follow(event.run); });
        bus.subscribe<LayerChosen>(this, [this](const LayerChosen&) { want(); });
        bus.subscribe<CellSelected>(this, [this](const CellSelected&) { want(); });
        bus.subscribe<PaletteChanged>(this, [this](const PaletteChanged&) { want(); });
        bus.subscribe<RunAdvanced>(this, [this](const RunAdvanced& event) {
            showTiles(event.snapshot);
            showCell(event.snapshot);
        });
        for (viz::ChartPanel* chart : panel_->timeCharts()) {
            linkTimeCursor(bus, *chart);
        }
    }

    [[nodiscard]] QDockWidget* dock() const { return dock_; }

private:
    /// One of the runs whose cells are shown side by side.
    struct Tile {
        QString name;
        std::shared_ptr<const RunFlags> flags;
        std::shared_ptr<const RunFlags> reference;
    };

    /// Results stay for as long as the model's text does.
    void follow(const std::shared_ptr<const recording::RunOrigin>& run) {
        const auto files = run && run->source ? run->source->files : nullptr;
        const auto sameText = [](const auto& a, const auto& b) {
            return a.first == b.first && a.second->text() == b.second->text();
        };
        if (!files || !files_ || !std::ranges::equal(*files, *files_, sameText)) {
            job_.reset();
            stop({});
            panel_->setRuns({}, {}, {});
            tiles_.clear();
        }
        files_ = files;
        QStringList names;
        if (files) {
            for (const auto& [name, parameter] : run->model->parameters) {
                names << QString::fromStdString(name);
            }
        }
        panel_->setup().setParameters(names);
        want();
    }

    void attempt(const std::function<void()>& action) {
        try {
            action();
        } catch (const SettingError& error) {
            stop(error.what());
        }
    }

    void stop(const QString& reason) {
        work_.cancel();
        poll_.stop();
        if (job_) {
            panel_->setRuns(job_->runs(), job_->sweep().header(), job_->stop());
        }
        panel_->setup().showStatus(reason);
    }

    /// The window's run without its quantum, with the stop time and the common flags.
    [[nodiscard]] recording::RunSource base() const {
        const auto run = bus_.latest<RunChanged>().run;
        if (!run || !run->source) {
            throw SettingError("Open a model without errors first.");
        }
        const Time end = run->isRecording() ? run->end : bus_.latest<StopTimeChanged>().stop;
        if (end.isInfinite()) {
            throw SettingError("Give the run a stop time first.");
        }
        RunFlags flags = run->source->flags;
        for (const char* name : {"-q", "-Q", "-y", "-Y", "--hysteresis", "--look-ahead"}) {
            flags.remove(name);
        }
        if (!flags.has("-c")) {
            flags.set("-c", "auto");
        }
        return run->source->with(
            flags.set("-t", formatTime(end)).with(RunFlags::parse(panel_->setup().commonFlags().toStdString())));
    }

    void compare() {
        language::Diagnostics problems;
        const auto runs =
            analysis::readSweepList(language::SourceFile("list", panel_->setup().list().toStdString()), problems);
        if (problems.hasErrors()) {
            const language::Diagnostic first = problems.sorted().front();
            throw SettingError("Line " + std::to_string(first.location.line) + ": " + first.message);
        }
        if (runs.size() > mostRuns) {
            throw SettingError("The window compares up to 2,000 runs; tessera sweep takes more.");
        }
        poll_.stop();
        work_.start(
            [this, source = base(), runs](BackgroundJob::Context& context) {
                const auto job = std::make_shared<ComparisonJob>(source, runs);
                context.post([this, job] { begin(job); });
                job->judge(context);
                context.post([this] { stop(tr("Compared %1 runs").arg(job_->sweep().size())); });
            },
            [this](const QString& error) { stop(error); });
        panel_->setup().showStatus(tr("Checking the runs…"), -1);
    }

    void begin(const std::shared_ptr<ComparisonJob>& job) {
        job_ = job;
        panel_->setRuns({}, {}, {});
        showProgress();
        constexpr int pollMilliseconds = 200;
        poll_.start(pollMilliseconds);
        chooseTiles({});
        if (bus_.latest<RunStateChanged>().state == RunState::Ready) {
            bus_.publish(RunCommand::Run);
        }
    }

    void showProgress() {
        const std::vector<viz::ComparedRun> runs = job_->runs();
        constexpr double leastStopSeconds = 1e-12;  // Avoids dividing by zero.
        double done = 0;
        for (const viz::ComparedRun& run : runs) {
            done += run.error.samples().empty() ? 0
                                                : run.error.samples().back().time.seconds() /
                                                      std::max(job_->stop().seconds(), leastStopSeconds);
        }
        panel_->setRuns(runs, job_->sweep().header(), job_->stop());
        panel_->setup().showStatus(tr("Comparing…"), done / static_cast<double>(runs.size()));
    }

    void tune(double budget) {
        if (budget < 0) {
            throw SettingError("Give the accumulated absolute error to stay within.");
        }
        poll_.stop();
        work_.start(
            [this, source = base(), budget](BackgroundJob::Context& context) {
                analysis::TuneSettings settings;
                settings.budget = budget;
                QStringList best;
                for (const analysis::Trial& trial :
                     analysis::tune(source, settings, [&](std::size_t) { return !context.cancelled(); }).best) {
                    best << flagsBeyond(trial.flags, source.flags);
                }
                if (best.isEmpty()) {
                    throw SettingError("No quantum keeps the error that small.");
                }
                context.post([this, best] {
                    panel_->setup().setList(tr("% The fewest outputs first\n") + best.join('\n'));
                    attempt([this] { compare(); });
                });
            },
            [this](const QString& error) { stop(error); });
        panel_->setup().showStatus(tr("Searching…"), -1);
    }

    /// With no choice, the first runs.
    void chooseTiles(std::vector<std::size_t> chosen) {
        const std::vector<viz::ComparedRun> runs = job_->runs();
        if (chosen.empty()) {
            chosen.resize(runs.size());
            std::iota(chosen.begin(), chosen.end(), 0);
        }
        chosen.resize(std::min(chosen.size(), mostTiles));
        tiles_.clear();
        for (const std::size_t index : chosen) {
            tiles_.push_back({runs[index].name, std::make_shared<RunFlags>(job_->sweep().flagsOf(index)),
                              std::make_shared<RunFlags>(job_->sweep().referenceOf(index))});
        }
        want();
    }

    void want() {
        const auto run = bus_.latest<RunChanged>().run;
        const auto cell = bus_.latest<CellSelected>().cell;
        Layer layer = bus_.latest<LayerChosen>().layer;
        layer.measure = panel_->showsDifference() ? Layer::Measure::Error : Layer::Measure::Value;
        DataWanted wish{this};
        QStringList titles;
        for (std::size_t i = 0; isOpen(*dock_) && run && i < tiles_.size(); ++i) {
            titles << tiles_[i].name;
            layer.variant = tiles_[i].flags;
            layer.reference = tiles_[i].reference;
            wish.layers.push_back(layer);
            if (cell) {
                wish.probes.emplace_back(probeOf(*run, *cell)).layer.variant = tiles_[i].flags;
            }
        }
        if (wish.layers != wish_.layers) {
            panel_->tiles().setTitles(titles);
        }
        if (wish.probes != wish_.probes) {
            panel_->cellChart().showHint();
        }
        panel_->tiles().setSelection(selectedPlace(bus_, layer));
        frames_.clear();
        traces_.clear();
        wish_ = wish;
        bus_.publish(wish_);
    }

    void select(QPoint place) {
        const Layer& layer = wish_.layers.front();
        const Shape& shape = bus_.latest<RunChanged>().run->spaces[layer.space].shape;
        if (const Coordinates cell = layer.cellAt(place.y(), place.x()); shape.contains(cell)) {
            bus_.announce(CellSelected{recording::CellPort{layer.space, layer.port, shape.indexOf(cell)}});
        }
    }

    void showTiles(const Snapshot& snapshot) {
        decltype(frames_) frames;
        std::ranges::transform(wish_.layers, std::back_inserter(frames),
                               [&](const Layer& layer) { return snapshot.frameOf(layer); });
        if (frames.empty() || std::ranges::count(frames, nullptr) > 0 || std::exchange(frames_, frames) == frames) {
            return;
        }
        const auto palette = bus_.latest<PaletteChanged>().palette;
        const Layer& layer = frames[0]->layer;
        const recording::SpaceInfo& space = bus_.latest<RunChanged>().run->spaces[layer.space];
        const bool usesPalette = palette && !panel_->showsDifference() && !space.isAttribute(layer.port);
        panel_->tiles().setFrames(frames, usesPalette ? viz::ColourScale(*palette) : viz::ColourScale(),
                                  QString::fromStdString(space.captionOf(layer.port)));
    }

    void showCell(const Snapshot& snapshot) {
        decltype(traces_) traces;
        std::ranges::transform(wish_.probes, std::back_inserter(traces),
                               [&](const analysis::Probe& probe) { return snapshot.tracesOf(probe); });
        if (traces.empty() || std::ranges::count(traces, nullptr) > 0 || std::exchange(traces_, traces) == traces) {
            return;
        }
        const analysis::Probe& probe = wish_.probes.front();
        const std::string name =
            bus_.latest<RunChanged>().run->spaces[probe.layer.space].nameOf(probe.cells[0], probe.layer.port);
        viz::PlotData data = viz::PlotData::overTime(QString::fromStdString(name), snapshot.reached);
        for (std::size_t i = 0; i < traces.size(); ++i) {
            data.add(tiles_[i].name, traces[i]->series[0], traces[i]->end);
        }
        panel_->cellChart().setData(std::move(data));
    }

    EventBus& bus_;
    viz::ComparisonPanel* panel_ = new viz::ComparisonPanel;
    QDockWidget* dock_;
    std::shared_ptr<const language::FileBundle> files_;
    std::shared_ptr<ComparisonJob> job_;
    std::vector<Tile> tiles_;
    DataWanted wish_;
    /// What is on screen.
    std::vector<std::shared_ptr<const recording::Frame>> frames_;
    std::vector<std::shared_ptr<const analysis::Traces>> traces_;
    QTimer poll_;
    BackgroundJob work_;
};

}  // namespace

QDockWidget* makeComparisonDock(EventBus& bus) {
    return (new ComparisonFeed(bus))->dock();
}

}  // namespace tessera::studio
