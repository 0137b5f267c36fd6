#pragma once

#include <chrono>
#include <optional>

#include "engine/analysis/frames/frame_maker.h"
#include "engine/analysis/frames/trace_maker.h"
#include "engine/live/auditor.h"
#include "engine/live/order.h"
#include "engine/live/run_debugger.h"
#include "engine/recording/saved/replay.h"

namespace tessera::live {

/// The run that the user watches: it is played at a pace, paused and stepped, has a cursor into its past, and supplies
/// the cell values and time series that the panels want. A recording is a run that is over. It knows no threads.
class LiveRun {
public:
    using Clock = std::chrono::steady_clock;

    LiveRun(std::uint64_t number, std::shared_ptr<const recording::RunOrigin> origin,
            analysis::RunLibrary::Opener opener = {});

    /// Carries out an order. Snapshots carry the `number` of the last order.
    void obey(std::uint64_t number, const Order& order);
    /// Writes the run of a model up to a time that it has reached, or all of it, with the checkpoints that it has.
    /// Throws FileError.
    void save(const std::filesystem::path& path, std::optional<Time> end = {});
    [[nodiscard]] bool hasPlayed() const { return head_ && head_->simulation().statistics().rounds > 0; }

    [[nodiscard]] bool framesReady() const { return frames_.ready(moment()); }
    /// True while work() has something to do, now or when the pace allows.
    [[nodiscard]] bool busy() const { return mode_ != Mode::Paused || !settled() || worksWhenIdle(); }
    /// True if what is shown changes between events, so that a new snapshot is due even when work() has had nothing to
    /// do.
    [[nodiscard]] bool moves() const;
    /// Works for a few milliseconds, or one round if that takes longer. Returns false if the pace allowed nothing.
    bool work();
    [[nodiscard]] Snapshot snapshot();

private:
    enum class Mode : std::uint8_t { Paused, Stepping, Playing };

    void take(order::Play);
    void take(order::Pause);
    void take(order::Step);
    void take(order::StepRound);
    void take(const order::Rush& rush);
    void take(order::Intervene order);
    void take(const analysis::Breakpoints& breakpoints);
    void take(const order::Ask& ask);
    void take(const order::SetStop& order);
    void take(const Pace& pace);
    void take(const order::SetCursor& order);
    void take(order::StepCursor step);
    void take(const order::Want& want);

    bool advance(Clock::time_point deadline);
    void hurry(Clock::time_point deadline);
    /// Plays one round, and perhaps further ones up to `until` if nothing needs to see them.
    void playRound(Time until = {});
    void landOnStop();
    void index();
    [[nodiscard]] bool worksWhenIdle() const { return indexer_ || auditor_.hasWork(moment().time); }
    [[nodiscard]] bool settled() const { return framesReady() && traces_.ready(reached()) && !debugger_.busy(); }
    /// The time up to which the run may play. An intervention takes place even after the stop time.
    [[nodiscard]] Time limit() const { return std::max(stop_, intervenedAt_); }
    [[nodiscard]] RunState state() const;
    [[nodiscard]] Time reached() const;
    [[nodiscard]] analysis::FrameMaker::Moment moment() const;

    std::uint64_t number_;
    std::uint64_t command_ = 0;
    analysis::RunLibrary library_;
    /// The front of the run. Null for a recording, and for a model that could not start.
    std::unique_ptr<recording::Replay> head_;
    std::optional<language::Diagnostic> failure_;
    analysis::ChangeJournal journal_;
    /// A playback that fills the journal of a saved run, in idle moments.
    std::optional<analysis::Follower> indexer_;
    analysis::FrameMaker frames_{library_, journal_};
    analysis::TraceMaker traces_{library_};
    RunDebugger debugger_{library_};
    Auditor auditor_{library_};
    /// During a Rush order, the time to reach and the mode to take on afterwards.
    std::optional<std::pair<Time, Mode>> rush_;
    std::optional<Time> cursor_;

    Mode mode_ = Mode::Paused;
    Time stop_ = Time::infinity();
    /// The time of the user's last intervention, and the last stop time on which steps were made to end.
    Time intervenedAt_;
    Time landing_;
    Pace pace_;
    Clock::time_point pacedAt_;
    /// What the pace has allowed so far: a time to reach, or instants still to play.
    Time allowedTime_;
    double allowedInstants_ = 0;
};

}  // namespace tessera::live
