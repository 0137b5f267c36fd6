#include "app/studio/comparing/comparison_dock.h"

#include <QDockWidget>
#include <QFileInfo>
#include <QTimer>

#include "app/studio/bus/fingerprint.h"
#include "app/studio/charts/chart_links.h"
#include "app/studio/comparing/comparison_job.h"
#include "app/studio/comparing/comparison_results.h"
#include "app/studio/comparing/tile_feed.h"
#include "app/studio/keeping/kept_parts.h"
#include "app/studio/shell/docks.h"
#include "engine/analysis/experiments/methods.h"
#include "engine/analysis/experiments/quantum_ladder.h"
#include "engine/analysis/experiments/run_name.h"
#include "engine/analysis/experiments/sampled_reference.h"
#include "engine/analysis/experiments/tuner.h"
#include "engine/base/setting_values.h"
#include "viz/comparison/advice_bar.h"
#include "viz/comparison/comparison_setup.h"

namespace tessera::studio {

namespace {

using simulation::RunFlags;

/// Drives the comparison panel: has the listed runs measured against their references in the background, keeps the
/// results with the model, and marks them when they no longer match it.
class ComparisonFeed final : public QObject {
public:
    explicit ComparisonFeed(EventBus& bus)
        : bus_(bus), dock_(makeDock("comparison", tr("Comparison"), panel_)), tiles_(bus, *panel_) {
        setParent(dock_);
        watchOpenness(*dock_, [this] { chooseTiles({}); });
        connect(&setup_, &viz::ComparisonSetup::compareWanted, this, [this] { attempt([this] { compare(); }); });
        connect(&setup_, &viz::ComparisonSetup::suggestionWanted, this, [this] { attempt([this] { suggest(true); }); });
        connect(&setup_, &viz::ComparisonSetup::quantumWanted, this, [this] { attempt([this] { tune(); }); });
        connect(&panel_->advice(), &viz::AdviceBar::methodWanted, this, [this](const RunFlags& method) {
            RunFlags flags = analysis::withoutMethod(bus_.latest<RunSetupChanged>().flags).with(method);
            if (!flags.hasQuantum() || flags.has(simulation::setting::leap, simulation::setting::conserve)) {
                flags.remove(simulation::setting::keepAlive);
            }
            bus_.announce(RunSetupChanged{flags});
        });
        connect(&setup_, &viz::ComparisonSetup::cancelWanted, this, [this] { stop(tr("Cancelled")); });
        connect(&setup_, &viz::ComparisonSetup::changed, this, &ComparisonFeed::checkCurrency);
        connect(panel_, &viz::ComparisonPanel::runsSelected, this, &ComparisonFeed::chooseTiles);
        connect(&poll_, &QTimer::timeout, this, &ComparisonFeed::showProgress);

        bus.subscribe<RunChanged>(this, [this](const RunChanged& event) { follow(event.run); });
        bus.subscribe<RunOutdated>(this, [this](RunOutdated) { checkCurrency(); });
        bus.subscribe<StopTimeChanged>(this, [this](StopTimeChanged) { checkCurrency(); });
        bus.subscribe<LayerChosen>(this, [this](const LayerChosen&) { checkCurrency(); });
        keepControls(bus, *dock_);
        bus.subscribe<StateWanted>(this, [this](const StateWanted& event) { event.state["compared"] = kept_; });
        bus.subscribe<StateRestored>(
            this, [this](const StateRestored& event) { restore(event.state["compared"].toObject()); });
        for (viz::ChartPanel* chart : panel_->timeCharts()) {
            linkTimeCursor(bus, *chart);
        }
    }

    [[nodiscard]] QDockWidget* dock() const { return dock_; }

private:
    void follow(const std::shared_ptr<const recording::RunOrigin>& run) {
        QStringList names;
        if (run && run->source) {
            for (const auto& [name, parameter] : run->model->parameters) {
                names << QString::fromStdString(name);
            }
        }
        setup_.setParameters(names);
        names.clear();
        for (const recording::MeasureInfo& measure : run ? run->measures() : std::vector<recording::MeasureInfo>()) {
            names << QString::fromStdString(measure.name);
        }
        setup_.setMeasures(names);
        setup_.setFolder(QFileInfo(bus_.latest<ModelFileChosen>().path).path());
        checkCurrency();
        chooseTiles(chosen_);
        if (const auto action = std::exchange(afterRenewal_, {})) {
            QMetaObject::invokeMethod(this, [this, action] { attempt(action); }, Qt::QueuedConnection);
        }
    }

    void restore(const QJsonObject& kept) {
        job_.reset();
        afterRenewal_ = {};
        results_ = ComparisonResults::of(kept);
        panel_->setRuns({}, {}, {});
        stop({});
        chooseTiles({});
    }

    /// Calls `action` once the run matches the text on screen, remaking the run first if it is outdated.
    void attempt(const std::function<void()>& action) {
        if (bus_.latest<RunOutdated>().outdated) {
            afterRenewal_ = action;
            bus_.publish(RenewWanted{});
            return;
        }
        try {
            action();
        } catch (const SettingError& error) {
            stop(error.what());
        }
    }

    void stop(const QString& reason) {
        work_.cancel();
        poll_.stop();
        if (const auto job = std::exchange(job_, nullptr)) {
            results_.runs = job->runs();
        }
        kept_ = results_.runs.empty() ? QJsonObject() : results_.json();
        panel_->setRuns(results_.runs, results_.header, results_.stop);
        status_ = reason;
        setup_.showStatus(reason);
        checkCurrency();
    }

    [[nodiscard]] Time end() const {
        const auto run = bus_.latest<RunChanged>().run;
        return run && run->isRecording() ? run->end : bus_.latest<StopTimeChanged>().stop;
    }

    /// The window's run without its quantum, with the stop time and the common flags.
    [[nodiscard]] recording::RunSource base() const {
        const auto run = bus_.latest<RunChanged>().run;
        if (!run || !run->source) {
            throw SettingError("Open a model without errors first.");
        }
        RunFlags flags = run->source->flags;
        namespace setting = simulation::setting;
        flags
            .remove(setting::quantum, setting::doublingQuantum, setting::strategy1, setting::strategy2, setting::stop,
                    setting::hysteresis, setting::lookAhead, setting::leap, setting::conserve)
            .stepByDelays();
        if (!end().isInfinite()) {
            flags.set(setting::stop, end());
        }
        return run->source->with(flags.with(RunFlags::parse(setup_.commonFlags().toStdString())));
    }

    /// What the comparison judges. Ports have different units, so if there are several, only the one in the view
    /// counts.
    [[nodiscard]] analysis::Comparison judged() const {
        const auto run = bus_.latest<RunChanged>().run;
        const recording::Layer layer = bus_.latest<LayerChosen>().layer;
        analysis::Comparison comparison;
        if (run && run->has(layer)) {
            const recording::SpaceInfo& space = run->spaces[layer.space];
            if (run->spaces.size() > 1 || space.ports.size() - space.attributes > 1) {
                comparison.selection = {space.name, space.ports[space.isAttribute(layer.port) ? 0 : layer.port], {}};
            }
        }
        return comparison;
    }

    /// The judged port as `space~port`, or an empty string if there is only one port.
    [[nodiscard]] QString judgedPort() const {
        const analysis::Selection selection = judged().selection;
        return QString::fromStdString(selection.port.empty() ? "" : selection.space + '~' + selection.port);
    }

    /// A text that identifies the present settings: the base run's flags, the list of runs and the judged port. Throws
    /// SettingError.
    [[nodiscard]] QString settingsNow() const {
        return fingerprintOf(base().flags) + '\n' + setup_.list().simplified() + '\n' + judgedPort();
    }

    void checkCurrency() {
        bool current = false;
        try {
            current = !bus_.latest<RunOutdated>().outdated && bus_.latest<RunChanged>().text.matches(results_.text) &&
                      settingsNow() == results_.settings;
        } catch (const SettingError&) {
            current = false;
        }
        const bool outdated = !current && !results_.runs.empty();
        if (outdated != panel_->isOutdated() && !poll_.isActive()) {
            setup_.showStatus(outdated ? QString() : status_);
        }
        panel_->setOutdated(outdated);
    }

    /// Finds a ladder of quanta if one is to be added, and a stop time if there is none. Then it compares.
    void suggest(bool addsLadder) {
        poll_.stop();
        work_.start(
            [this, source = base(), addsLadder, selection = judged().selection](BackgroundJob::Context& context) {
                const auto goOn = [&] { return !context.cancelled(); };
                const Time length = analysis::lengthOf(source, goOn);
                QStringList lines;
                if (addsLadder) {
                    for (const RunFlags& run : analysis::QuantumLadder(source.until(length), selection, goOn,
                                                                       analysis::QuantumLadder::Methods::Promising)
                                                   .runs) {
                        lines << QString::fromStdString(run.text());
                    }
                }
                context.post([this, lines, length, addsLadder] {
                    if (addsLadder) {
                        setup_.addToList(lines.join('\n'));
                    }
                    if (end().isInfinite()) {
                        bus_.publish(StopTimeWanted{length, false});
                    }
                    attempt([this] { compare(); });
                });
            },
            [this](const QString& error) { stop(error); });
        setup_.showStatus(tr("Trying quanta…"), -1);
    }

    void compare() {
        constexpr std::size_t mostRuns = 2000;
        if (const bool empty = setup_.list().trimmed().isEmpty(); empty || end().isInfinite()) {
            suggest(empty);
            return;
        }
        language::Diagnostics problems;
        const auto runs = analysis::readSweepList(language::SourceFile("list", setup_.list().toStdString()), problems);
        if (problems.hasErrors()) {
            const language::Diagnostic first = problems.sorted().front();
            throw SettingError("Line " + std::to_string(first.location.line) + ": " + first.message);
        }
        if (runs.size() > mostRuns) {
            throw SettingError("The window compares up to 2,000 runs; tessera sweep takes more.");
        }
        poll_.stop();
        const ComparisonResults blank{.text = bus_.latest<RunChanged>().text.meaning, .settings = settingsNow()};
        work_.start(
            [this, source = base(), runs, blank, comparison = judged()](BackgroundJob::Context& context) {
                const auto job = std::make_shared<ComparisonJob>(source, runs, comparison);
                context.post([this, job, blank] { begin(job, blank); });
                job->judge(context);
                context.post([this] {
                    stop(tr("Compared %1 runs").arg(results_.runs.size()) +
                         (judgedPort().isEmpty() ? "" : tr(", on %1").arg(judgedPort())));
                });
            },
            [this](const QString& error) { stop(error); });
        setup_.showStatus(tr("Checking the runs…"), -1);
    }

    void begin(const std::shared_ptr<ComparisonJob>& job, const ComparisonResults& blank) {
        job_ = job;
        results_ = {job->runs(), job->sweep().header(), job->stop(), blank.text, blank.settings};
        panel_->setRuns({}, {}, {});
        checkCurrency();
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
        panel_->setRuns(runs, results_.header, results_.stop);
        setup_.showStatus(tr("Comparing…"), done / static_cast<double>(runs.size()));
    }

    void tune() {
        if (end().isInfinite()) {
            throw SettingError("Give the run a stop time first.");
        }
        poll_.stop();
        work_.start(
            [this, source = base(), summed = setup_.summedBudget(), budget = setup_.budget(),
             comparison = judged()](BackgroundJob::Context& context) {
                const auto goOn = [&](std::size_t) { return !context.cancelled(); };
                QStringList best;
                for (const analysis::Trial& trial :
                     summed ? analysis::tune(source, {.budget = *summed, .comparison = comparison}, goOn).best
                            : analysis::advise(source, budget, comparison, 0, goOn).best) {
                    best << QString::fromStdString(analysis::flagsBeyond(trial.flags, source.flags).text());
                }
                if (best.isEmpty()) {
                    throw SettingError("No quantum keeps the error that small at a useful cost.");
                }
                context.post([this, best] {
                    setup_.addToList(tr("% Found for an error, the cheapest first\n") + best.join('\n'));
                    attempt([this] { compare(); });
                });
            },
            [this](const QString& error) { stop(error); });
        setup_.showStatus(tr("Searching…"), -1);
    }

    /// Chooses the runs to show as tiles. Tiles are made from the window's run, so none are shown if that run and the
    /// results come from different texts.
    void chooseTiles(const std::vector<std::size_t>& chosen) {
        chosen_ = chosen;
        const bool shown = isOpen(*dock_) && bus_.latest<RunChanged>().text.matches(results_.text);
        shown ? tiles_.choose(results_.runs, chosen_) : tiles_.choose({}, {});
    }

    EventBus& bus_;
    viz::ComparisonPanel* panel_ = new viz::ComparisonPanel;
    viz::ComparisonSetup& setup_ = panel_->setup();
    QDockWidget* dock_;
    TileFeed tiles_;
    std::vector<std::size_t> chosen_;
    ComparisonResults results_;
    /// The results of the last comparison that has ended, as JSON.
    QJsonObject kept_;
    QString status_;
    /// The action that waits for the run to be remade from the text on screen.
    std::function<void()> afterRenewal_;
    std::shared_ptr<ComparisonJob> job_;
    QTimer poll_;
    BackgroundJob work_;
};

}  // namespace

QDockWidget* makeComparisonDock(EventBus& bus) {
    return (new ComparisonFeed(bus))->dock();
}

}  // namespace tessera::studio
