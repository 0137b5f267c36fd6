#pragma once

#include <QTimer>

#include "app/studio/bus/event_bus.h"
#include "app/studio/bus/events.h"
#include "app/studio/running/model_loader.h"
#include "app/studio/shell/background_job.h"
#include "engine/live/run_site.h"

namespace tessera::studio {

/// Checks one model's text as it changes, and turns the user's commands into runs. It stands between the event bus and
/// the threads that do this work.
class RunController final : public QObject {
public:
    /// What each panel wants in the snapshots.
    using Wishes = std::map<const void*, DataWanted>;

    RunController(EventBus& bus, QString path, const Wishes& wishes);

    /// It hears and speaks on the bus only between these two. Meanwhile its run waits.
    void takeUp();
    void leave();
    void rename(const QString& path);

private:
    template <typename Event, typename Handler>
    void on(const Handler& handler) {
        bus_.subscribe<Event>(this, [this, handler](const Event& event) {
            if (active_) {
                handler(event);
            }
        });
    }
    void describeIn(QJsonObject& state) const;
    /// Brings a new run to where the one that was kept had got, if that had the same inputs.
    void resume(const QJsonObject& kept);
    void markOutdated(bool outdated);
    void obey(RunCommand command);
    void checkText();
    /// Loads the text on screen into a new run, and then obeys `command`.
    void restart(RunCommand command);
    void rerun();
    void start(RunCommand command);
    void load(const std::function<void(const model::LoadResult&)>& done);
    [[nodiscard]] simulation::RunFlags flags() const;
    void noteInterventions(const Snapshot& snapshot);
    void openRecording(const QString& path, const std::shared_ptr<const model::Extensions>& extensions = {},
                       const QString& cells = {});
    void install(const model::LoadResult& loaded);
    void install(std::shared_ptr<const recording::RunOrigin> origin);
    void forwardWishes();
    void carrySelectionOver(const recording::RunOrigin& before, const recording::CellPort& cell);
    void receive(Snapshot snapshot);
    void setState(RunState state);
    void send(live::Order order);
    /// Makes sure of a site that can run the origin. False if that failed, which has been reported.
    bool prepareSite();
    void announceRun();
    void reconnect();
    void reportFailure(const QString& file, const QString& cause);
    [[nodiscard]] RunChanged currentRun();

    EventBus& bus_;
    QString path_;
    const Wishes& wishes_;
    bool active_ = false;
    std::shared_ptr<const model::Extensions> extensions_;
    /// What the bus had when the model was left.
    ModelChecked checked_;
    analysis::Breakpoints breakpoints_;
    bool wasPlaying_ = false;

    std::shared_ptr<const recording::RunOrigin> origin_;
    /// The fingerprints of its files, and of the settings that it began with.
    QString text_;
    QString settings_;
    /// The panels are being given a run, and their wishes are not yet all known.
    bool announcing_ = false;
    /// No run has been on screen before this one.
    bool first_ = true;
    /// Counts the commands, so that a snapshot which has not seen them all is not taken as settled.
    std::uint64_t posted_ = 0;
    /// A snapshot from before this command lacks the run's stop time or its frames, and is not shown.
    std::uint64_t setUpAt_ = 0;
    RunState state_ = RunState::NoModel;
    std::uint64_t run_ = 0;
    /// The text differs from that of the run, or has been edited since that was checked.
    bool outdated_ = false;
    /// What to do once the model that is loading is there.
    std::optional<RunCommand> waiting_;
    std::size_t runProblems_ = 0;
    std::size_t interventions_ = 0;
    /// How far the run has got, and whether it is playing; but while it is made again, where it is going.
    std::pair<Time, bool> progress_;
    bool rerunning_ = false;

    QTimer typingPause_;
    ModelLoader loader_;
    BackgroundJob opening_;
    /// That of the site; none for this machine.
    std::optional<remote::Host> host_;
    /// The link to the host has broken.
    bool lost_ = false;
    bool reconnecting_ = false;
    std::uint64_t sites_ = 0;
    std::unique_ptr<live::RunSite> site_;
};

}  // namespace tessera::studio
