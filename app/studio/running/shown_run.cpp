#include "app/studio/running/shown_run.h"

#include <QJsonArray>

#include "engine/base/setting_values.h"

namespace tessera::studio {

namespace order = live::order;

bool ShownRun::replace(std::shared_ptr<const recording::RunOrigin> origin, const Inputs& inputs) {
    const auto before = std::exchange(origin_, std::move(origin));
    const auto selected = bus_.latest<CellSelected>().cell;
    inputs_ = inputs;
    problems_ = 0;
    interventions_ = 0;
    bus_.publish(ProblemsFound{ProblemsFound::Source::Run, {}});
    try {
        connection_.start(origin_, bus_.latest<HostChosen>().host);
    } catch (const std::runtime_error& error) {
        reportFailure({}, error.what());
        origin_.reset();
        bus_.announce(CellSelected{});
        bus_.announce(RunChanged{});
        return false;
    }
    if (selected) {
        bus_.announce(CellSelected{});
    }
    announce();
    if (origin_ && selected && before) {
        carrySelectionOver(*before, *selected);
    }
    return true;
}

void ShownRun::withdraw() {
    if (state_ == RunState::Loading || !origin_) {
        origin_.reset();
        state_ = RunState::NoModel;
    }
    problems_ = 0;
    bus_.publish(ProblemsFound{ProblemsFound::Source::Run, {}});
    bus_.announce(RunOutdated{});
    bus_.announce(CellSelected{});
    bus_.announce(RunChanged{});
    bus_.announce(RunStateChanged{});
}

void ShownRun::announceAgain() {
    announce();
    bus_.announce(RunStateChanged{state_});
}

void ShownRun::setState(RunState state) {
    if (std::exchange(state_, state) != state) {
        bus_.announce(RunStateChanged{state});
    }
}

void ShownRun::reportFailure(const QString& file, const QString& cause) {
    language::Diagnostic problem;
    problem.location.file = file.toStdString();
    problem.message = cause.toStdString();
    bus_.publish(ProblemsFound{ProblemsFound::Source::Run, {problem}, true});
    setState(RunState::Failed);
}

RunChanged ShownRun::event() const {
    return {origin_, connection_.fetcher(), inputs_.text};
}

void ShownRun::announce() {
    showings_ += origin_ ? 1 : 0;
    sendPacing();
    connection_.beginSetUp();
    bus_.announce(event());
    connection_.send(bus_.latest<BreakpointsChanged>().breakpoints);
    sendWishes();
    connection_.endSetUp();
}

void ShownRun::sendPacing() {
    connection_.send(order::SetStop{bus_.latest<StopTimeChanged>().stop});
    connection_.send(bus_.latest<PaceChanged>().pace);
}

void ShownRun::forwardWishes() {
    // While a new run is being set up, not all panels have said yet which data they want.
    if (!connection_.isSettingUp()) {
        sendWishes();
    }
}

void ShownRun::sendWishes() {
    order::Want all;
    for (const auto& [panel, wish] : wishes_) {
        std::ranges::copy(wish.layers, std::back_inserter(all.layers));
        std::ranges::copy(wish.probes, std::back_inserter(all.probes));
    }
    connection_.send(all);
}

void ShownRun::carrySelectionOver(const recording::RunOrigin& before, const recording::CellPort& cell) {
    const recording::SpaceInfo& old = before.spaces[cell.space];
    if (const auto same = origin_->findWritten(old.name, old.ports[cell.port],
                                               old.lattice.nameOf(old.shape.coordinatesOf(cell.cell)))) {
        bus_.announce(CellSelected{same});
        return;
    }
    bus_.announce(CellSelected{std::nullopt, QObject::tr("%1 is no longer in the model. Click another cell to plot it.")
                                                 .arg(QString::fromStdString(old.nameOf(cell.cell, 0)))});
}

void ShownRun::noteProgress(const Snapshot& snapshot) {
    const Time stop = bus_.latest<StopTimeChanged>().stop;
    progress_ = {snapshot.state == RunState::Finished && !stop.isInfinite() ? stop : snapshot.reached,
                 snapshot.state == RunState::Running};
}

void ShownRun::show(const Snapshot& snapshot) {
    if (std::exchange(problems_, snapshot.diagnostics.size()) != snapshot.diagnostics.size()) {
        // Any problem of a recording means that what is shown may be wrong.
        const bool urgent = snapshot.state == RunState::Failed || snapshot.state == RunState::Recorded;
        bus_.publish(ProblemsFound{ProblemsFound::Source::Run, snapshot.diagnostics, urgent});
    }
    noteInterventions(snapshot);
    bus_.publish(RunAdvanced{snapshot});
    setState(snapshot.state);
}

/// Exports and comparisons take the run's flags from the bus.
void ShownRun::noteInterventions(const Snapshot& snapshot) {
    if (interventions_ == snapshot.interventions.size()) {
        return;
    }
    auto origin = std::make_shared<recording::RunOrigin>(*origin_);
    for (; interventions_ < snapshot.interventions.size(); ++interventions_) {
        origin->source->flags.set(simulation::setting::intervention, snapshot.interventions[interventions_]);
    }
    origin_ = origin;
    bus_.amend(event());
}

void ShownRun::describeIn(QJsonObject& state) const {
    if (!isOfModel()) {
        return;
    }
    if (progress_.time == Time()) {
        state.remove("run");
        return;
    }
    QJsonArray interventions;
    for (const auto& [flag, value] : origin_->source->flags.given()) {
        if (flag->name == simulation::setting::intervention.flag &&
            !inputs_.settings.contains(QString::fromStdString(value))) {
            interventions << QString::fromStdString(value);
        }
    }
    state["run"] = QJsonObject{{"reached", QString::fromStdString(formatTime(progress_.time))},
                               {"of", inputs_.text.meaning + ' ' + inputs_.settings},
                               {"interventions", interventions}};
}

void ShownRun::resume(const QJsonObject& state) {
    const QJsonObject kept = state["run"].toObject();
    const auto reached = parseTime(kept["reached"].toString().toStdString());
    const QString of = kept["of"].toString();
    const bool isOfThis = inputs_.text.matches(of.section(' ', 0, 0)) && of.section(' ', 1) == inputs_.settings;
    if (showings_ > 1 || !isOfModel() || !reached || (kept.contains("of") && !isOfThis)) {
        return;
    }
    if (const QJsonArray interventions = kept["interventions"].toArray(); !interventions.isEmpty()) {
        auto origin = std::make_shared<recording::RunOrigin>(*origin_);
        try {
            for (const auto& intervention : interventions) {
                origin->source->flags.set(simulation::setting::intervention.flag,
                                          intervention.toString().toStdString());
            }
        } catch (const SettingError& error) {
            bus_.publish(Notice{QObject::tr("The last run is not brought back: %1").arg(error.what())});
            return;
        }
        origin_ = origin;
        bus_.amend(event());
        connection_.start(origin_, connection_.host());
        sendPacing();
    }
    progress_ = {*reached, false};
    connection_.send(progress_);
}

}  // namespace tessera::studio
