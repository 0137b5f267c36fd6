#include "app/studio/running/model_document.h"

#include "app/studio/bus/fingerprint.h"
#include "app/studio/running/log_placing.h"
#include "engine/recording/open_recording.h"

namespace tessera::studio {

namespace order = live::order;

ModelDocument::ModelDocument(EventBus& bus, QString path, const ShownRun::DataRequests& wishes)
    : bus_(bus), path_(std::move(path)), run_(bus, connection_, wishes) {
    on<TextChanged>([this](const TextChanged&) { checker_.noteEdit(); });
    on<RunCommand>([this](RunCommand command) { obey(command); });
    on<RunSetupChanged>([this](const RunSetupChanged&) { restart(Goal::Rest); });
    on<HostChosen>([this](const HostChosen&) { restart(Goal::Rest); });
    on<ParametersChanged>([this](const ParametersChanged&) { renew(); });
    on<RenewWanted>([this](RenewWanted) { renew(); });
    on<RecordingChosen>([this](const RecordingChosen& event) { openRecording(event.path, {}, event.cells); });
    on<PluginsApproved>([this](const PluginsApproved& event) {
        if (!event.recording.isEmpty()) {
            openRecording(event.recording, event.extensions);
            return;
        }
        extensions_ = event.extensions;
        restart(Goal::Play);
    });

    on<DataWanted>([this](const DataWanted&) { run_.forwardWishes(); });
    on<StateWanted>([this](const StateWanted& event) { run_.describeIn(event.state); });
    on<StateRestored>([this](const StateRestored& event) { run_.resume(event.state); });

    on<StopTimeChanged>([this](const StopTimeChanged& event) { connection_.send(order::SetStop{event.stop}); });
    on<PaceChanged>([this](const PaceChanged& event) { connection_.send(event.pace); });
    on<CursorMoved>([this](const CursorMoved& event) { connection_.send(order::SetCursor{event.time}); });
    on<CursorStepped>([this](CursorStepped event) { connection_.send(order::StepCursor{event.forwards}); });
    on<InterventionsWanted>(
        [this](const InterventionsWanted& event) { connection_.send(order::Intervene{event.interventions}); });
    on<BreakpointsChanged>([this](const BreakpointsChanged& event) {
        connection_.send(event.breakpoints);
        if (bus_.latest<RunOutdated>().moved) {
            mark(currency());
        }
    });
    on<QuestionAsked>([this](const QuestionAsked& event) { connection_.send(order::Ask{event.question}); });
}

void ModelDocument::takeUp() {
    phase_ = Phase::Following;
    breakpoints_.lines = bus_.latest<BreakpointsChanged>().breakpoints.lines;
    bus_.announce(BreakpointsChanged{breakpoints_});
    if (!run_.origin()) {
        restart(Goal::Rest);
        return;
    }
    if (run_.isOfModel() &&
        (fingerprintOf(flags()) != run_.inputs().settings || connection_.host() != bus_.latest<HostChosen>().host)) {
        restart(hasProgress() ? Goal::CatchUp : Goal::Rest);
        return;
    }
    // No snapshot arrives while another model is in front, so the run's state is still the one in which it was left.
    const Goal goal = run_.state() == RunState::Running ? Goal::Play : Goal::Rest;
    ModelChecked checked = checker_.last();
    checked.provisional = true;
    bus_.announce(checked);
    run_.announceAgain();
    pursue(goal);
    checkText();
}

void ModelDocument::leave() {
    breakpoints_ = bus_.latest<BreakpointsChanged>().breakpoints;
    checker_.cancel();
    opening_.cancel();
    connection_.send(order::Pause{});
    phase_ = Phase::Behind;
    bus_.publish(ProblemsFound{ProblemsFound::Source::Model, {}});
    run_.withdraw();
}

void ModelDocument::rename(const QString& path) {
    path_ = path;
    extensions_.reset();
    restart(hasProgress() ? Goal::CatchUp : Goal::Rest);
}

ModelDocument::Goal ModelDocument::goalOf(RunCommand command) {
    switch (command) {
        case RunCommand::Run: return Goal::Play;
        case RunCommand::Step: return Goal::Step;
        case RunCommand::StepRound: return Goal::StepRound;
        case RunCommand::Pause:
        case RunCommand::Reset: break;
    }
    return Goal::Rest;
}

simulation::RunFlags ModelDocument::flags() const {
    simulation::RunFlags flags = recording::openEnded(bus_.latest<RunSetupChanged>().flags);
    for (const auto& [name, value] : bus_.latest<ParametersChanged>().values) {
        flags.set(simulation::setting::parameter, {name, value});
    }
    return flags;
}

RunOutdated ModelDocument::currency() const {
    const bool moved = checker_.last().text.exact != run_.inputs().text.exact;
    // The run knows its rules by the lines on which they were, so breakpoints need the very same text.
    const bool outdated = moved && (checker_.last().text.meaning != run_.inputs().text.meaning ||
                                    !bus_.latest<BreakpointsChanged>().breakpoints.lines.empty());
    return {outdated, outdated && run_.state() != RunState::Ready, moved};
}

void ModelDocument::mark(RunOutdated state) {
    state = run_.isOfModel() ? state : RunOutdated();
    if (const RunOutdated before = bus_.latest<RunOutdated>();
        state.outdated != before.outdated || state.moved != before.moved) {
        bus_.announce(state);
    }
}

void ModelDocument::obey(RunCommand command) {
    if (run_.state() == RunState::Recorded && command != RunCommand::Reset) {
        return;  // A recording is played by the timeline, not from here.
    }
    // A run from the start reads the files again, since another program may have changed one.
    const bool goesOn = (run_.state() == RunState::Paused || run_.state() == RunState::Running) && !isOutdated();
    const bool loading = phase_ == Phase::Loading;
    if (command == RunCommand::Pause && !loading) {
        connection_.send(order::Pause{});
    } else if (command == RunCommand::Run && connection_.isLost() && !isOutdated() && !loading && hasProgress()) {
        reconnect();
    } else if (command == RunCommand::Reset || !goesOn) {
        restart(goalOf(command));
    } else {
        pursue(goalOf(command));
    }
}

void ModelDocument::pursue(Goal goal) {
    switch (goal) {
        case Goal::Rest: break;
        case Goal::Play: connection_.send(order::Play{}); break;
        case Goal::Step: connection_.send(order::Step{}); break;
        case Goal::StepRound: connection_.send(order::StepRound{}); break;
        case Goal::CatchUp: connection_.send(run_.progress()); break;
    }
}

void ModelDocument::restart(Goal goal) {
    opening_.cancel();
    if (path_.isEmpty()) {
        checker_.cancel();
        phase_ = Phase::Following;
        bus_.publish(ProblemsFound{ProblemsFound::Source::Model, {}});
        if (run_.replace(nullptr, {})) {
            run_.setState(RunState::NoModel);
        }
        bus_.announce(ModelChecked{});
        return;
    }
    phase_ = Phase::Loading;
    goal_ = goal;
    connection_.send(order::Pause{});
    run_.setState(RunState::Loading);
    load([this, goal](const model::LoadResult& result) {
        phase_ = Phase::Following;
        bus_.publish(ProblemsFound{ProblemsFound::Source::Model, result.diagnostics, !result.model});
        install(result);
        pursue(goal);
        if (goal != Goal::Rest) {
            askForNativeCode(result);
        }
    });
}

/// The origin's flags have the interventions so far, so the new run comes to the same state.
void ModelDocument::reconnect() {
    phase_ = Phase::Reconnecting;
    run_.setState(RunState::Loading);
    run_.replace(run_.origin(), run_.inputs());
    connection_.send(order::Rush{run_.progress().time, true});
}

void ModelDocument::receive(const Snapshot& snapshot) {
    if (phase_ == Phase::Behind || phase_ == Phase::Loading) {
        return;
    }
    // A link that breaks again, before the run is back where it was, does not set the run back.
    if (!snapshot.rushing && connection_.isAnswered(snapshot) && !(phase_ == Phase::Reconnecting && snapshot.lost)) {
        phase_ = Phase::Following;
        run_.noteProgress(snapshot);
    }
    run_.show(snapshot);
}

void ModelDocument::checkText() {
    if (phase_ == Phase::Loading) {
        restart(goal_);
    } else if (!path_.isEmpty()) {
        load([this](const model::LoadResult& result) {
            bus_.publish(ProblemsFound{ProblemsFound::Source::Model, result.diagnostics});
            // Until a run has begun, the view follows the text.
            if (result.model &&
                ((run_.state() == RunState::Ready && currency().moved) || run_.state() == RunState::Broken)) {
                install(result);
            }
        });
    }
}

void ModelDocument::load(const ModelChecker::Done& done) {
    model::LoadOptions options = flags().spec().load;
    options.extensions = extensions_;
    if (const auto unsaved = bus_.latest<TextChanged>().unsaved) {
        options.unsaved = unsaved();
    }
    checker_.check(path_.toStdString(), options, [this, done](const model::LoadResult& result) {
        const ModelChecked checked = checker_.last();
        done(result);
        mark(currency());
        bus_.announce(checked);
    });
}

void ModelDocument::install(const model::LoadResult& loaded) {
    const recording::RunSource source{path_.toStdString(), loaded.files, flags(), extensions_};
    const auto origin =
        loaded.model ? std::make_shared<const recording::RunOrigin>(recording::RunOrigin::ofModel(source, loaded.model))
                     : nullptr;
    mark({});
    if (run_.replace(origin, {checker_.last().text, fingerprintOf(source.flags)}) && !origin) {
        run_.setState(RunState::Broken);
    }
}

void ModelDocument::askForNativeCode(const model::LoadResult& loaded) {
    if (!loaded.missingPlugins.empty()) {
        PluginsWanted wanted{extensions_ ? extensions_->libraries() : std::vector<std::filesystem::path>()};
        std::ranges::copy(loaded.missingPlugins, std::back_inserter(wanted.libraries));
        bus_.publish(wanted);
    } else if (loaded.text && (!loaded.model || !loaded.model->atomics.empty())) {
        bus_.publish(ClassesWanted{path_, loaded.text, loaded.lacksClasses, extensions_});
    }
}

void ModelDocument::openRecording(const QString& path, const std::shared_ptr<const model::Extensions>& extensions,
                                  const QString& cells) {
    checker_.cancel();
    phase_ = Phase::Following;
    run_.setState(RunState::Loading);
    connection_.send(order::Pause{});
    connection_.dismissRun();
    opening_.start(
        [this, path, extensions, cells, file = std::filesystem::path(path.toStdString())](BackgroundJob::Context& job) {
            if (const auto needed =
                    extensions ? std::vector<std::filesystem::path>() : recording::pluginsNeededBy(file);
                !needed.empty()) {
                job.post([this, path, needed] {
                    run_.reportFailure(path,
                                       tr("This run needs a plugin. Open it again to be asked about loading that."));
                    bus_.publish(PluginsWanted{needed, path});
                });
                return;
            }
            const auto origin =
                std::make_shared<const recording::RunOrigin>(placedRecording(file, cells.toStdString(), extensions));
            job.post([this, origin] {
                mark({});
                run_.replace(origin, {fingerprintOf(origin->source ? origin->source->files.get() : nullptr,
                                                    origin->model ? origin->model->text.get() : nullptr)});
            });
        },
        [this, path](const QString& error) { run_.reportFailure(path, error); });
}

}  // namespace tessera::studio
