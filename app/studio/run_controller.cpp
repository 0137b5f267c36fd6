#include "app/studio/run_controller.h"

#include <QElapsedTimer>

#include "app/studio/live_run.h"

namespace tessera::studio {

RunController::RunController(EventBus& bus)
    : bus_(bus), thread_([this](Snapshot snapshot) {
          QMetaObject::invokeMethod(
              this, [this, snapshot = std::move(snapshot)] { receive(snapshot); }, Qt::QueuedConnection);
      }) {
    typingPause_.setSingleShot(true);
    typingPause_.setInterval(400);
    connect(&typingPause_, &QTimer::timeout, this, &RunController::checkText);

    bus.subscribe<ModelFileChosen>(this, [this](const ModelFileChosen& event) {
        path_ = event.path;
        extensions_.reset();
        bus_.publish(CellSelected{});
        restart(RunCommand::Reset);
    });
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
        onRun([stop = stop_](LiveRun& run) { run.setStop(stop); });
    });
    bus.subscribe<PaceChanged>(this, [this](const PaceChanged& event) {
        pace_ = event.pace;
        onRun([pace = pace_](LiveRun& run) { run.setPace(pace); });
    });
    bus.subscribe<LayerChosen>(
        this, [this](const LayerChosen& event) { onRun([layer = event.layer](LiveRun& run) { run.show(layer); }); });
    bus.subscribe<CellSelected>(this, [this](const CellSelected& event) {
        selection_ = event.cell;
        onRun([cell = event.cell](LiveRun& run) { run.watch(cell); });
    });
    bus.subscribe<PluginsApproved>(this, [this](const PluginsApproved& event) {
        extensions_ = event.extensions;
        restart(RunCommand::Run);
    });
    bus.subscribe<RunCommand>(this, [this](RunCommand command) { obey(command); });
}

void RunController::onRun(std::function<void(LiveRun&)> action) {
    thread_.post([action = std::move(action)](std::unique_ptr<LiveRun>& run) {
        if (run) {
            action(*run);
        }
    });
}

void RunController::obey(RunCommand command) {
    // A run from the start reads the files again, since another program may have changed one.
    const bool goesOn = (state_ == RunState::Paused || state_ == RunState::Running) && !outdated_;
    if (command == RunCommand::Pause && !waiting_) {
        onRun(&LiveRun::pause);
    } else if (command == RunCommand::Reset || !goesOn) {
        restart(command);
    } else {
        onRun(command == RunCommand::Run ? &LiveRun::play : &LiveRun::step);
    }
}

void RunController::load(const ModelLoader::Done& done) {
    typingPause_.stop();
    model::LoadOptions options;
    options.events = setup_.events;
    options.extensions = extensions_;
    if (unsaved_) {
        options.unsaved = unsaved_();
    }
    loader_.load(path_.toStdString(), options, done);
}

void RunController::checkText() {
    if (waiting_) {
        restart(*waiting_);
    } else if (!path_.isEmpty()) {
        load([this](const model::LoadResult& result) {
            bus_.publish(ProblemsFound{ProblemsFound::Source::Model, result.diagnostics});
            // Until a run has begun, the view follows the text.
            if (result.model && (state_ == RunState::Ready || state_ == RunState::Broken)) {
                install(result.model);
            }
        });
    }
}

void RunController::restart(RunCommand command) {
    if (path_.isEmpty()) {
        loader_.cancel();
        waiting_.reset();
        bus_.publish(ProblemsFound{ProblemsFound::Source::Model, {}});
        install(nullptr);
        return;
    }
    waiting_ = command;
    outdated_ = false;
    onRun(&LiveRun::pause);
    setState(RunState::Loading);
    load([this, command](const model::LoadResult& result) {
        waiting_.reset();
        bus_.publish(ProblemsFound{ProblemsFound::Source::Model, result.diagnostics, !result.model});
        install(result.model);
        if (command == RunCommand::Run || command == RunCommand::Step) {
            onRun(command == RunCommand::Run ? &LiveRun::play : &LiveRun::step);
            if (!result.missingPlugins.empty()) {
                PluginsWanted wanted{extensions_ ? extensions_->libraries() : std::vector<std::filesystem::path>()};
                std::ranges::copy(result.missingPlugins, std::back_inserter(wanted.libraries));
                bus_.publish(wanted);
            }
        }
    });
}

void RunController::install(std::shared_ptr<const model::Model> model) {
    const auto before = std::exchange(model_, std::move(model));
    const auto selected = std::exchange(selection_, std::nullopt);
    thread_.post([number = ++run_, model = model_, settings = setup_.settings, stop = stop_,
                  pace = pace_](std::unique_ptr<LiveRun>& run) {
        run.reset();  // Two large runs need not fit in memory at once.
        if (model) {
            run = std::make_unique<LiveRun>(number, model, settings);
            run->setStop(stop);
            run->setPace(pace);
        }
    });
    runProblems_ = 0;
    bus_.publish(ProblemsFound{ProblemsFound::Source::Run, {}});
    bus_.publish(ModelChanged{model_});
    if (!model_) {
        bus_.publish(CellSelected{});
        setState(path_.isEmpty() ? RunState::NoModel : RunState::Broken);
    } else if (selected && before) {
        carrySelectionOver(*before, *selected);
    }
}

void RunController::carrySelectionOver(const model::Model& before, const recording::CellPort& cell) {
    const model::CellSpaceModel& old = before.spaces[cell.space];
    const Coordinates coordinates = old.shape.coordinatesOf(cell.cell);
    for (std::size_t index = 0; index < model_->spaces.size(); ++index) {
        const model::CellSpaceModel& space = model_->spaces[index];
        const auto port = std::ranges::find(space.ports, old.ports[cell.port]);
        if (space.name == old.name && space.shape.contains(coordinates) && port != space.ports.end()) {
            bus_.publish(CellSelected{recording::CellPort{index, static_cast<std::size_t>(port - space.ports.begin()),
                                                          space.shape.indexOf(coordinates)}});
            return;
        }
    }
    bus_.publish(CellSelected{std::nullopt, tr("%1 is no longer in the model. Click another cell to plot it.")
                                                .arg(QString::fromStdString(old.cellName(cell.cell)))});
}

void RunController::receive(const Snapshot& snapshot) {
    QElapsedTimer busy;
    busy.start();
    if (snapshot.run == run_ && !waiting_) {
        if (std::exchange(runProblems_, snapshot.diagnostics.size()) != snapshot.diagnostics.size()) {
            bus_.publish(
                ProblemsFound{ProblemsFound::Source::Run, snapshot.diagnostics, snapshot.state == RunState::Failed});
        }
        bus_.publish(RunAdvanced{snapshot});
        setState(snapshot.state);
    }
    // Painting comes before this timer. Resting for as long as it took leaves the window at least half its time for
    // input, however slow the frames are.
    QTimer::singleShot(1, this, [this, busy] {
        QTimer::singleShot(static_cast<int>(std::clamp<qint64>(busy.elapsed(), 12, 500)), this,
                           [this] { thread_.requestSnapshot(); });
    });
}

void RunController::setState(RunState state) {
    if (std::exchange(state_, state) != state) {
        bus_.publish(RunStateChanged{state});
    }
}

}  // namespace tessera::studio
