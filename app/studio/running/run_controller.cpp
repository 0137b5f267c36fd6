#include "app/studio/running/run_controller.h"

#include <QElapsedTimer>

#include "engine/formats/csv.h"
#include "engine/model/loading/load_model.h"
#include "engine/recording/open_recording.h"
#include "engine/remote/remote_site.h"

namespace tessera::studio {

namespace order = live::order;

RunController::RunController(EventBus& bus) : bus_(bus) {
    constexpr int typingPauseMilliseconds = 400;
    typingPause_.setSingleShot(true);
    typingPause_.setInterval(typingPauseMilliseconds);
    connect(&typingPause_, &QTimer::timeout, this, &RunController::checkText);

    bus.subscribe<ModelFileChosen>(this, [this](const ModelFileChosen& event) {
        path_ = event.path;
        extensions_.reset();
        if (!event.renamed) {
            bus_.amend(ParametersChanged{});
        }
        bus_.announce(CellSelected{});
        restart(RunCommand::Reset);
    });
    bus.subscribe<RecordingChosen>(this, [this](const RecordingChosen& event) { openRecording(event.path); });
    bus.subscribe<TextChanged>(this, [this](const TextChanged& event) {
        unsaved_ = event.unsaved;
        outdated_ = true;
        typingPause_.start();
    });
    bus.subscribe<RunSetupChanged>(this, [this](const RunSetupChanged& event) {
        setup_ = event;
        restart(RunCommand::Reset);
    });
    bus.subscribe<StopTimeChanged>(this, [this](const StopTimeChanged& event) {
        stop_ = event.stop;
        send(order::SetStop{stop_});
    });
    bus.subscribe<PaceChanged>(this, [this](const PaceChanged& event) {
        pace_ = event.pace;
        send(pace_);
    });
    bus.subscribe<DataWanted>(this, [this](const DataWanted& event) {
        wishes_[event.panel] = event;
        forwardWishes();
    });
    bus.subscribe<CursorMoved>(this, [this](const CursorMoved& event) { send(order::SetCursor{event.time}); });
    bus.subscribe<CursorStepped>(this, [this](CursorStepped event) { send(order::StepCursor{event.forwards}); });
    bus.subscribe<PluginsApproved>(this, [this](const PluginsApproved& event) {
        if (!event.recording.isEmpty()) {
            openRecording(event.recording, event.extensions);
            return;
        }
        extensions_ = event.extensions;
        restart(RunCommand::Run);
    });
    bus.subscribe<HostChosen>(this, [this](const HostChosen&) { restart(RunCommand::Reset); });
    bus.subscribe<RunCommand>(this, [this](RunCommand command) { obey(command); });
    bus.subscribe<ParametersChanged>(this, [this](const ParametersChanged&) { rerun(); });
    bus.subscribe<InterventionsWanted>(
        this, [this](const InterventionsWanted& event) { send(order::Intervene{event.interventions}); });
    bus.subscribe<BreakpointsChanged>(this, [this](const BreakpointsChanged& event) { send(event.breakpoints); });
    bus.subscribe<QuestionAsked>(this, [this](const QuestionAsked& event) { send(order::Ask{event.question}); });
}

simulation::RunFlags RunController::flags() const {
    simulation::RunFlags flags = recording::openEnded(setup_.flags);
    if ((flags.has("-q") || flags.has("-Q")) && !flags.has("-c")) {
        flags.set("-c", "auto");
    }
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
    RunChanged event{origin_};
    if (host_) {
        event.fetch = [this](Time end, const std::filesystem::path& path) {
            return dynamic_cast<remote::RemoteSite&>(*site_).fetch(end, path);
        };
    }
    return event;
}

void RunController::forwardWishes() {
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
    if (unsaved_) {
        options.unsaved = unsaved_();
    }
    loader_.load(path_.toStdString(), options,
                 [this, done](const model::LoadResult& result, const ModelChecked& checked) {
                     done(result);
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
            if (result.model && (state_ == RunState::Ready || state_ == RunState::Broken)) {
                install(result);
            }
        });
    }
}

void RunController::openRecording(const QString& path, const std::shared_ptr<const model::Extensions>& extensions) {
    loader_.cancel();
    typingPause_.stop();
    waiting_.reset();
    setState(RunState::Loading);
    send(order::Pause{});
    ++run_;  // Snapshots of the last run are of no interest now.
    opening_.start(
        [this, path, extensions, file = std::filesystem::path(path.toStdString())](BackgroundJob::Context& job) {
            if (const auto needed =
                    extensions ? std::vector<std::filesystem::path>() : recording::pluginsNeededBy(file);
                !needed.empty()) {
                job.post([this, path, needed] {
                    reportFailure(path, tr("This run needs a plugin. Open it again to be asked about loading that."));
                    bus_.publish(PluginsWanted{needed, path});
                });
                return;
            }
            model::LoadOptions options;
            options.cellsOnly = true;
            const auto model = model::loadModel(std::filesystem::path(file).replace_extension(".ma"), options).model;
            const auto origin =
                std::make_shared<const recording::RunOrigin>(recording::RunOrigin::ofFile(file, model, extensions));
            job.post([this, origin] { install(origin); });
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
    outdated_ = false;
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
    send(order::SetStop{stop_});
    send(pace_);
    send(bus_.latest<BreakpointsChanged>().breakpoints);
    if (selected) {
        bus_.announce(CellSelected{});
    }
    bus_.announce(currentRun());
    forwardWishes();
    setUpAt_ = posted_;
    if (!origin_) {
        setState(path_.isEmpty() ? RunState::NoModel : RunState::Broken);
    } else if (selected && before) {
        carrySelectionOver(*before, *selected);
    }
}

void RunController::carrySelectionOver(const recording::RunOrigin& before, const recording::CellPort& cell) {
    const recording::SpaceInfo& old = before.spaces[cell.space];
    const Coordinates coordinates = old.shape.coordinatesOf(cell.cell);
    for (std::size_t index = 0; index < origin_->spaces.size(); ++index) {
        const recording::SpaceInfo& space = origin_->spaces[index];
        const auto port = std::ranges::find(space.ports, old.ports[cell.port]);
        if (space.name == old.name && space.shape.contains(coordinates) && port != space.ports.end()) {
            bus_.announce(CellSelected{recording::CellPort{index, static_cast<std::size_t>(port - space.ports.begin()),
                                                           space.shape.indexOf(coordinates)}});
            return;
        }
    }
    bus_.announce(CellSelected{std::nullopt, tr("%1 is no longer in the model. Click another cell to plot it.")
                                                 .arg(QString::fromStdString(old.nameOf(cell.cell, 0)))});
}

void RunController::receive(Snapshot snapshot) {
    snapshot.settled = snapshot.settled && snapshot.command == posted_;
    lost_ = snapshot.lost;
    QElapsedTimer busy;
    busy.start();
    if (snapshot.run == run_ && !waiting_ && (!origin_ || snapshot.command >= setUpAt_)) {
        if (std::exchange(runProblems_, snapshot.diagnostics.size()) != snapshot.diagnostics.size()) {
            // Any problem of a recording means that what is shown may be wrong.
            const bool urgent = snapshot.state == RunState::Failed || snapshot.state == RunState::Recorded;
            bus_.publish(ProblemsFound{ProblemsFound::Source::Run, snapshot.diagnostics, urgent});
        }
        // A link that breaks again, before the run is back where it was, does not set it back.
        reconnecting_ = reconnecting_ && (snapshot.lost || snapshot.rushing || snapshot.command != posted_);
        if (!snapshot.rushing && snapshot.command == posted_ && !reconnecting_) {
            const bool over = snapshot.state == RunState::Finished && !stop_.isInfinite();
            progress_ = {over ? stop_ : snapshot.reached, snapshot.state == RunState::Running};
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
