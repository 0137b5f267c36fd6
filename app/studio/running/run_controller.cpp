#include "app/studio/running/run_controller.h"

#include <QElapsedTimer>
#include <QJsonArray>
#include <QScopedValueRollback>

#include "app/studio/bus/fingerprint.h"
#include "app/studio/running/log_placing.h"
#include "engine/formats/csv.h"
#include "engine/model/loading/load_model.h"
#include "engine/recording/open_recording.h"
#include "engine/remote/remote_site.h"

namespace tessera::studio {

namespace order = live::order;

RunController::RunController(EventBus& bus, QString path, const Wishes& wishes)
    : bus_(bus), path_(std::move(path)), wishes_(wishes) {
    constexpr int typingPauseMilliseconds = 400;
    typingPause_.setSingleShot(true);
    typingPause_.setInterval(typingPauseMilliseconds);
    connect(&typingPause_, &QTimer::timeout, this, &RunController::checkText);

    on<RecordingChosen>([this](const RecordingChosen& event) { openRecording(event.path, {}, event.cells); });
    on<TextChanged>([this](const TextChanged&) {
        outdated_ = true;
        typingPause_.start();
    });
    on<RunSetupChanged>([this](const RunSetupChanged&) { restart(RunCommand::Reset); });
    on<StopTimeChanged>([this](const StopTimeChanged& event) { send(order::SetStop{event.stop}); });
    on<PaceChanged>([this](const PaceChanged& event) { send(event.pace); });
    on<DataWanted>([this](const DataWanted&) { forwardWishes(); });
    on<RenewWanted>([this](RenewWanted) { rerun(); });
    on<StateWanted>([this](const StateWanted& event) { describeIn(event.state); });
    on<StateRestored>([this](const StateRestored& event) { resume(event.state["run"].toObject()); });
    on<CursorMoved>([this](const CursorMoved& event) { send(order::SetCursor{event.time}); });
    on<CursorStepped>([this](CursorStepped event) { send(order::StepCursor{event.forwards}); });
    on<PluginsApproved>([this](const PluginsApproved& event) {
        if (!event.recording.isEmpty()) {
            openRecording(event.recording, event.extensions);
            return;
        }
        extensions_ = event.extensions;
        restart(RunCommand::Run);
    });
    on<HostChosen>([this](const HostChosen&) { restart(RunCommand::Reset); });
    on<RunCommand>([this](RunCommand command) { obey(command); });
    on<ParametersChanged>([this](const ParametersChanged&) { rerun(); });
    on<InterventionsWanted>([this](const InterventionsWanted& event) { send(order::Intervene{event.interventions}); });
    on<BreakpointsChanged>([this](const BreakpointsChanged& event) { send(event.breakpoints); });
    on<QuestionAsked>([this](const QuestionAsked& event) { send(order::Ask{event.question}); });
}

void RunController::takeUp() {
    active_ = true;
    breakpoints_.lines = bus_.latest<BreakpointsChanged>().breakpoints.lines;
    bus_.announce(BreakpointsChanged{breakpoints_});
    if (!origin_) {
        restart(RunCommand::Reset);
        return;
    }
    if (!origin_->isRecording() && (fingerprintOf(flags()) != settings_ || host_ != bus_.latest<HostChosen>().host)) {
        progress_.first > Time() ? rerun() : restart(RunCommand::Reset);
        return;
    }
    runProblems_ = 0;
    bus_.announce(checked_);
    announceRun();
    bus_.announce(RunStateChanged{state_});
    if (wasPlaying_) {
        start(RunCommand::Run);
    }
    checkText();
}

void RunController::leave() {
    checked_ = bus_.latest<ModelChecked>();
    breakpoints_ = bus_.latest<BreakpointsChanged>().breakpoints;
    wasPlaying_ = state_ == RunState::Running;
    loader_.cancel();
    opening_.cancel();
    typingPause_.stop();
    send(order::Pause{});
    waiting_.reset();
    if (state_ == RunState::Loading || !origin_) {
        origin_.reset();
        state_ = RunState::NoModel;
    }
    active_ = false;
    for (const auto source : {ProblemsFound::Source::Model, ProblemsFound::Source::Run}) {
        bus_.publish(ProblemsFound{source, {}});
    }
    bus_.announce(RunOutdated{});
    bus_.announce(CellSelected{});
    bus_.announce(RunChanged{});
    bus_.announce(RunStateChanged{});
}

void RunController::rename(const QString& path) {
    path_ = path;
    extensions_.reset();
    progress_.first > Time() ? rerun() : restart(RunCommand::Reset);
}

void RunController::describeIn(QJsonObject& state) const {
    if (!origin_ || origin_->isRecording()) {
        return;
    }
    QJsonArray interventions;
    for (const auto& [flag, value] : origin_->source->flags.given()) {
        if (flag->name == "--intervene" && !settings_.contains(QString::fromStdString(value))) {
            interventions << QString::fromStdString(value);
        }
    }
    state["run"] = QJsonObject{{"reached", QString::fromStdString(formatTime(progress_.first))},
                               {"of", text_ + ' ' + settings_},
                               {"interventions", interventions}};
    if (progress_.first == Time()) {
        state.remove("run");
    }
}

void RunController::resume(const QJsonObject& kept) {
    const auto reached = parseTime(kept["reached"].toString().toStdString());
    if (!first_ || !origin_ || origin_->isRecording() || !reached ||
        (kept.contains("of") && kept["of"] != text_ + ' ' + settings_)) {
        return;
    }
    first_ = false;
    if (const QJsonArray interventions = kept["interventions"].toArray(); !interventions.isEmpty()) {
        auto origin = std::make_shared<recording::RunOrigin>(*origin_);
        try {
            for (const auto& intervention : interventions) {
                origin->source->flags.set("--intervene", intervention.toString().toStdString());
            }
        } catch (const SettingError& error) {
            bus_.publish(Notice{tr("The last run is not brought back: %1").arg(error.what())});
            return;
        }
        origin_ = origin;
        bus_.amend(currentRun());
        site_->start(++run_, origin_);
        send(order::SetStop{bus_.latest<StopTimeChanged>().stop});
        send(bus_.latest<PaceChanged>().pace);
    }
    progress_ = {*reached, false};
    send(order::Rush{*reached, false});
}

void RunController::markOutdated(bool outdated) {
    outdated_ = outdated;
    if (const bool shown = outdated && origin_ && !origin_->isRecording();
        shown != bus_.latest<RunOutdated>().outdated) {
        bus_.announce(RunOutdated{shown, shown && state_ != RunState::Ready});
    }
}

simulation::RunFlags RunController::flags() const {
    simulation::RunFlags flags = recording::openEnded(bus_.latest<RunSetupChanged>().flags);
    for (const auto& [name, value] : bus_.latest<ParametersChanged>().values) {
        flags.set("--set", name + '=' + formats::csvNumber(value));
    }
    return flags;
}

void RunController::rerun() {
    restart(RunCommand::Run);
    rerunning_ = progress_.first > Time();
}

void RunController::start(RunCommand command) {
    if (std::exchange(rerunning_, false)) {
        send(order::Rush{progress_.first, progress_.second});
    } else if (command == RunCommand::StepRound) {
        send(order::StepRound{});
    } else {
        send(command == RunCommand::Run ? live::Order(order::Play{}) : order::Step{});
    }
}

void RunController::send(live::Order order) {
    if (site_) {
        site_->send(++posted_, std::move(order));
    }
}

bool RunController::prepareSite() {
    const auto host = origin_ && origin_->isRecording() ? std::nullopt : bus_.latest<HostChosen>().host;
    if (site_ && host == host_ && !lost_) {
        return true;
    }
    site_.reset();
    lost_ = false;
    // Nobody is connected to before there is something to run.
    host_ = origin_ ? host : std::nullopt;
    const auto publish = [this, site = ++sites_](Snapshot snapshot) {
        QMetaObject::invokeMethod(
            this,
            [this, site, snapshot = std::move(snapshot)] {
                if (site == sites_) {
                    receive(snapshot);
                }
            },
            Qt::QueuedConnection);
    };
    try {
        site_ = host_ ? std::make_unique<remote::RemoteSite>(host_->name, host_->sshCommand(), publish)
                      : live::makeLocalSite(publish);
    } catch (const std::runtime_error& error) {
        reportFailure({}, error.what());
    }
    return site_ != nullptr;
}

/// The origin's flags have the interventions so far, so the new run comes to the same state.
void RunController::reconnect() {
    progress_.second = true;
    setState(RunState::Loading);
    install(origin_);
    rerunning_ = reconnecting_ = true;
    start(RunCommand::Run);
}

void RunController::reportFailure(const QString& file, const QString& cause) {
    language::Diagnostic problem;
    problem.location.file = file.toStdString();
    problem.message = cause.toStdString();
    bus_.publish(ProblemsFound{ProblemsFound::Source::Run, {problem}, true});
    setState(RunState::Failed);
}

RunChanged RunController::currentRun() {
    RunChanged event{.run = origin_, .text = text_};
    if (host_) {
        event.fetch = [this](Time end, const std::filesystem::path& path) {
            return dynamic_cast<remote::RemoteSite&>(*site_).fetch(end, path);
        };
    }
    return event;
}

void RunController::forwardWishes() {
    if (announcing_) {
        return;
    }
    order::Want all;
    for (const auto& [panel, wish] : wishes_) {
        std::ranges::copy(wish.layers, std::back_inserter(all.layers));
        std::ranges::copy(wish.probes, std::back_inserter(all.probes));
    }
    send(all);
}

void RunController::obey(RunCommand command) {
    if (state_ == RunState::Recorded && command != RunCommand::Reset) {
        return;  // The timeline plays a recording.
    }
    // A run from the start reads the files again, since another program may have changed one.
    const bool goesOn = (state_ == RunState::Paused || state_ == RunState::Running) && !outdated_;
    if (command == RunCommand::Pause && !waiting_) {
        send(order::Pause{});
    } else if (command == RunCommand::Run && lost_ && !outdated_ && !waiting_ && progress_.first > Time()) {
        reconnect();
    } else if (command == RunCommand::Reset || !goesOn) {
        restart(command);
    } else {
        start(command);
    }
}

void RunController::load(const std::function<void(const model::LoadResult&)>& done) {
    typingPause_.stop();
    model::LoadOptions options = flags().spec().load;
    options.extensions = extensions_;
    if (const auto unsaved = bus_.latest<TextChanged>().unsaved) {
        options.unsaved = unsaved();
    }
    loader_.load(path_.toStdString(), options,
                 [this, done](const model::LoadResult& result, const ModelChecked& checked) {
                     checked_ = checked;
                     done(result);
                     markOutdated(checked.text != text_);
                     bus_.announce(checked);
                 });
}

void RunController::checkText() {
    if (waiting_) {
        restart(*waiting_);
    } else if (!path_.isEmpty()) {
        load([this](const model::LoadResult& result) {
            bus_.publish(ProblemsFound{ProblemsFound::Source::Model, result.diagnostics});
            // Until a run has begun, the view follows the text.
            if (result.model && ((state_ == RunState::Ready && checked_.text != text_) || state_ == RunState::Broken)) {
                install(result);
            }
        });
    }
}

void RunController::openRecording(const QString& path, const std::shared_ptr<const model::Extensions>& extensions,
                                  const QString& cells) {
    loader_.cancel();
    typingPause_.stop();
    waiting_.reset();
    setState(RunState::Loading);
    send(order::Pause{});
    ++run_;  // Snapshots of the last run are of no interest now.
    opening_.start(
        [this, path, extensions, cells, file = std::filesystem::path(path.toStdString())](BackgroundJob::Context& job) {
            if (const auto needed =
                    extensions ? std::vector<std::filesystem::path>() : recording::pluginsNeededBy(file);
                !needed.empty()) {
                job.post([this, path, needed] {
                    reportFailure(path, tr("This run needs a plugin. Open it again to be asked about loading that."));
                    bus_.publish(PluginsWanted{needed, path});
                });
                return;
            }
            const auto origin =
                std::make_shared<const recording::RunOrigin>(placedRecording(file, cells.toStdString(), extensions));
            job.post([this, origin] {
                text_ = fingerprintOf(origin->source ? origin->source->files.get() : nullptr);
                markOutdated(false);
                install(origin);
            });
        },
        [this, path](const QString& error) { reportFailure(path, error); });
}

void RunController::restart(RunCommand command) {
    rerunning_ = reconnecting_ = false;
    opening_.cancel();
    if (path_.isEmpty()) {
        loader_.cancel();
        waiting_.reset();
        bus_.publish(ProblemsFound{ProblemsFound::Source::Model, {}});
        install(nullptr);
        bus_.announce(ModelChecked{});
        return;
    }
    waiting_ = command;
    send(order::Pause{});
    setState(RunState::Loading);
    load([this, command](const model::LoadResult& result) {
        waiting_.reset();
        bus_.publish(ProblemsFound{ProblemsFound::Source::Model, result.diagnostics, !result.model});
        install(result);
        if (command != RunCommand::Reset && command != RunCommand::Pause) {
            start(command);
            if (!result.missingPlugins.empty()) {
                PluginsWanted wanted{extensions_ ? extensions_->libraries() : std::vector<std::filesystem::path>()};
                std::ranges::copy(result.missingPlugins, std::back_inserter(wanted.libraries));
                bus_.publish(wanted);
            } else if (result.text && (!result.model || !result.model->atomics.empty())) {
                bus_.publish(ClassesWanted{path_, result.text, result.lacksClasses, extensions_});
            }
        }
    });
}

void RunController::install(const model::LoadResult& loaded) {
    const recording::RunSource source{path_.toStdString(), loaded.files, flags(), extensions_};
    text_ = checked_.text;
    settings_ = fingerprintOf(source.flags);
    markOutdated(false);
    install(loaded.model
                ? std::make_shared<const recording::RunOrigin>(recording::RunOrigin::ofModel(source, loaded.model))
                : nullptr);
}

void RunController::install(std::shared_ptr<const recording::RunOrigin> origin) {
    const auto before = std::exchange(origin_, std::move(origin));
    const auto selected = bus_.latest<CellSelected>().cell;
    runProblems_ = 0;
    interventions_ = 0;
    ++run_;
    bus_.publish(ProblemsFound{ProblemsFound::Source::Run, {}});
    if (!prepareSite()) {
        origin_.reset();
        bus_.announce(CellSelected{});
        bus_.announce(RunChanged{});
        return;
    }
    site_->start(run_, origin_);
    if (selected) {
        bus_.announce(CellSelected{});
    }
    announceRun();
    first_ = first_ && !origin_;
    if (!origin_) {
        setState(path_.isEmpty() ? RunState::NoModel : RunState::Broken);
    } else if (selected && before) {
        carrySelectionOver(*before, *selected);
    }
}

void RunController::announceRun() {
    send(order::SetStop{bus_.latest<StopTimeChanged>().stop});
    send(bus_.latest<PaceChanged>().pace);
    {
        const QScopedValueRollback guard(announcing_, true);
        bus_.announce(currentRun());
    }
    send(bus_.latest<BreakpointsChanged>().breakpoints);
    forwardWishes();
    setUpAt_ = posted_;
}

void RunController::carrySelectionOver(const recording::RunOrigin& before, const recording::CellPort& cell) {
    const recording::SpaceInfo& old = before.spaces[cell.space];
    if (const auto same = origin_->findWritten(old.name, old.ports[cell.port],
                                               old.lattice.nameOf(old.shape.coordinatesOf(cell.cell)))) {
        bus_.announce(CellSelected{same});
        return;
    }
    bus_.announce(CellSelected{std::nullopt, tr("%1 is no longer in the model. Click another cell to plot it.")
                                                 .arg(QString::fromStdString(old.nameOf(cell.cell, 0)))});
}

void RunController::receive(Snapshot snapshot) {
    snapshot.settled = snapshot.settled && snapshot.command == posted_;
    lost_ = snapshot.lost;
    QElapsedTimer busy;
    busy.start();
    if (active_ && snapshot.run == run_ && !waiting_ && (!origin_ || snapshot.command >= setUpAt_)) {
        if (std::exchange(runProblems_, snapshot.diagnostics.size()) != snapshot.diagnostics.size()) {
            // Any problem of a recording means that what is shown may be wrong.
            const bool urgent = snapshot.state == RunState::Failed || snapshot.state == RunState::Recorded;
            bus_.publish(ProblemsFound{ProblemsFound::Source::Run, snapshot.diagnostics, urgent});
        }
        // A link that breaks again, before the run is back where it was, does not set it back.
        reconnecting_ = reconnecting_ && (snapshot.lost || snapshot.rushing || snapshot.command != posted_);
        if (!snapshot.rushing && snapshot.command == posted_ && !reconnecting_) {
            const Time stop = bus_.latest<StopTimeChanged>().stop;
            progress_ = {snapshot.state == RunState::Finished && !stop.isInfinite() ? stop : snapshot.reached,
                         snapshot.state == RunState::Running};
        }
        noteInterventions(snapshot);
        bus_.publish(RunAdvanced{snapshot});
        setState(snapshot.state);
    }
    // Painting comes before this timer. Resting for as long as it took leaves the window at least half its time for
    // input, however slow the frames are. If no frame follows by itself, the next is the answer to input, and need not
    // wait.
    const bool still =
        snapshot.settled && snapshot.command == posted_ && snapshot.state != RunState::Running && !snapshot.indexing;
    QTimer::singleShot(1, this, [this, busy, still, site = sites_] {
        constexpr qint64 leastRestMilliseconds = 12;
        constexpr qint64 mostRestMilliseconds = 500;
        QTimer::singleShot(
            still ? 0
                  : static_cast<int>(std::clamp<qint64>(busy.elapsed(), leastRestMilliseconds, mostRestMilliseconds)),
            this, [this, site] {
                if (site == sites_) {
                    site_->requestSnapshot();
                }
            });
    });
}

/// Exports and comparisons take the run's flags from the bus.
void RunController::noteInterventions(const Snapshot& snapshot) {
    if (interventions_ == snapshot.interventions.size()) {
        return;
    }
    auto origin = std::make_shared<recording::RunOrigin>(*origin_);
    for (; interventions_ < snapshot.interventions.size(); ++interventions_) {
        origin->source->flags.set("--intervene", snapshot.interventions[interventions_].text());
    }
    origin_ = origin;
    bus_.amend(currentRun());
}

void RunController::setState(RunState state) {
    if (std::exchange(state_, state) != state) {
        bus_.announce(RunStateChanged{state});
    }
}

}  // namespace tessera::studio
