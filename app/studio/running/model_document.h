#pragma once

#include "app/studio/running/model_checker.h"
#include "app/studio/running/shown_run.h"
#include "app/studio/shell/background_job.h"

namespace tessera::studio {

/// One open model. It decides what the user's edits and commands mean for the model's run: when the text is checked,
/// when the run goes on, and when it is made again.
class ModelDocument final : public QObject {
public:
    /// With an empty path, the document only shows recordings.
    ModelDocument(EventBus& bus, QString path, const ShownRun::DataRequests& wishes);

    /// The document uses the bus only between takeUp() and leave(). At other times its run waits.
    void takeUp();
    void leave();
    void rename(const QString& path);

private:
    enum class Phase : std::uint8_t {
        /// Another model is in front.
        Behind,
        /// The text is being loaded for a new run, which is then to reach `goal_`.
        Loading,
        /// The panels follow the run.
        Following,
        /// The link to the host broke, and a new run is on its way to where the last one was.
        Reconnecting,
    };

    /// What a run is to do. CatchUp hurries to where the run before it had got.
    enum class Goal : std::uint8_t { Rest, Play, Step, StepRound, CatchUp };

    template <typename Event, typename Handler>
    void on(const Handler& handler) {
        bus_.subscribe<Event>(this, [this, handler](const Event& event) {
            if (phase_ != Phase::Behind) {
                handler(event);
            }
        });
    }
    static Goal goalOf(RunCommand command);
    /// The window's settings and the sliders' values, without a stop time.
    [[nodiscard]] simulation::RunFlags flags() const;
    [[nodiscard]] bool hasProgress() const { return run_.progress().time > Time(); }
    /// Whether the run is outdated, compared with the text that was checked last.
    [[nodiscard]] RunOutdated currency() const;
    [[nodiscard]] bool isOutdated() const { return checker_.isBehind() || currency().outdated; }
    void mark(RunOutdated state);

    void obey(RunCommand command);
    void pursue(Goal goal);
    /// Loads the text on screen into a new run.
    void restart(Goal goal);
    void renew() { restart(hasProgress() ? Goal::CatchUp : Goal::Play); }
    void reconnect();
    void receive(const Snapshot& snapshot);

    void checkText();
    void load(const ModelChecker::Done& done);
    void install(const model::LoadResult& loaded);
    void askForNativeCode(const model::LoadResult& loaded);
    void openRecording(const QString& path, const std::shared_ptr<const model::Extensions>& extensions = {},
                       const QString& cells = {});

    EventBus& bus_;
    QString path_;
    Phase phase_ = Phase::Behind;
    Goal goal_ = Goal::Rest;
    /// The plugins that the user has allowed for this model.
    std::shared_ptr<const model::Extensions> extensions_;
    /// The breakpoints that the bus had when the model was left.
    analysis::Breakpoints breakpoints_;

    ModelChecker checker_{[this] { checkText(); }};
    BackgroundJob opening_;
    RunConnection connection_{[this](const Snapshot& snapshot) { receive(snapshot); }};
    ShownRun run_;
};

}  // namespace tessera::studio
