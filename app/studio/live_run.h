#pragma once

#include <chrono>
#include <optional>

#include "app/studio/snapshot.h"
#include "engine/recording/cell_history.h"

namespace tessera::studio {

/// A simulation that is played at a pace, paused and stepped, with the history of one cell. It knows no threads.
class LiveRun final : private simulation::Observer {
public:
    using Clock = std::chrono::steady_clock;

    LiveRun(std::uint64_t number, std::shared_ptr<const model::Model> model, const simulation::RunSettings& settings);

    void play();
    void pause() { mode_ = Mode::Paused; }
    /// Plays all the rounds of the next instant.
    void step();
    void setStop(Time stop) { stop_ = stop; }
    void setPace(const Pace& pace);
    /// A layer or a cell that the model does not have shows nothing.
    void show(const recording::Layer& layer);
    void watch(const std::optional<recording::CellPort>& cell);

    /// True while work() has something to do, now or when the pace allows.
    [[nodiscard]] bool busy() const { return mode_ != Mode::Paused || (history_ && history_->replaying()); }
    /// True if what is shown changes between events, so that there is news even when work() has had nothing to do.
    [[nodiscard]] bool moves() const;
    /// Works for a few milliseconds, or one round if that takes longer. False if the pace allowed nothing.
    bool work();
    [[nodiscard]] Snapshot snapshot();

private:
    enum class Mode : std::uint8_t { Paused, Stepping, Playing };

    void warning(const language::Diagnostic& diagnostic) override { warnings_.push_back(diagnostic); }
    bool advance(Clock::time_point deadline);
    [[nodiscard]] RunState state() const;
    [[nodiscard]] Time shownTime() const;

    std::uint64_t number_;
    std::vector<language::Diagnostic> warnings_;
    simulation::Simulation simulation_;
    std::optional<recording::CellHistory> history_;
    std::optional<recording::Layer> layer_;
    /// The last frame, for as long as no cell has emitted since.
    std::shared_ptr<const recording::Frame> frame_;
    std::uint64_t outputsAtFrame_ = 0;

    Mode mode_ = Mode::Paused;
    Time stop_ = Time::infinity();
    Pace pace_;
    Clock::time_point pacedAt_;
    /// What the pace has allowed so far: a time to reach, or instants still to play.
    Time allowedTime_;
    double allowedInstants_ = 0;
};

}  // namespace tessera::studio
