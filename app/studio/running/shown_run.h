#pragma once

#include "app/studio/bus/event_bus.h"
#include "app/studio/running/run_connection.h"

namespace tessera::studio {

/// The run of one model as the panels know it: where it came from, how far it has got, and its state. It starts runs
/// on the connection, and tells the bus of them and of their snapshots.
class ShownRun {
public:
    /// What each panel wants in the snapshots.
    using DataRequests = std::map<const void*, DataWanted>;

    /// The fingerprints of a run's files, and of the settings that it began with.
    struct Inputs {
        Fingerprint text;
        QString settings{};
    };

    ShownRun(EventBus& bus, RunConnection& connection, const DataRequests& wishes)
        : bus_(bus), connection_(connection), wishes_(wishes) {}

    /// Where the run came from; null if there is no run.
    [[nodiscard]] const std::shared_ptr<const recording::RunOrigin>& origin() const { return origin_; }
    [[nodiscard]] bool isOfModel() const { return origin_ && !origin_->isRecording(); }
    [[nodiscard]] const Inputs& inputs() const { return inputs_; }
    [[nodiscard]] RunState state() const { return state_; }
    /// How far the run has got, and whether it is playing. While the run is made again, this is where it is going.
    [[nodiscard]] const live::order::Rush& progress() const { return progress_; }

    /// Starts another run, or none if the origin is null. False if its site failed, which has been reported.
    bool replace(std::shared_ptr<const recording::RunOrigin> origin, const Inputs& inputs);
    /// withdraw() takes the run off the bus, and announceAgain() puts it back. A run that was still loading is
    /// forgotten.
    void withdraw();
    void announceAgain();
    void setState(RunState state);
    void reportFailure(const QString& file, const QString& cause);

    void forwardWishes();
    void noteProgress(const Snapshot& snapshot);
    void show(const Snapshot& snapshot);

    /// Puts how far the run has got into the state that is kept with the model.
    void describeIn(QJsonObject& state) const;
    /// Advances the model's first run to where the run saved in `state` had got, if both have the same inputs.
    void resume(const QJsonObject& state);

private:
    [[nodiscard]] RunChanged event() const;
    void announce();
    void sendPacing();
    void sendWishes();
    void carrySelectionOver(const recording::RunOrigin& before, const recording::CellPort& cell);
    void noteInterventions(const Snapshot& snapshot);

    EventBus& bus_;
    RunConnection& connection_;
    const DataRequests& wishes_;
    std::shared_ptr<const recording::RunOrigin> origin_;
    Inputs inputs_;
    RunState state_ = RunState::NoModel;
    live::order::Rush progress_{};
    /// How often the panels have been given a run of this model.
    std::size_t showings_ = 0;
    /// How many of the run's problems the bus has, and how many of its interventions the origin has.
    std::size_t problems_ = 0;
    std::size_t interventions_ = 0;
};

}  // namespace tessera::studio
