#pragma once

#include <chrono>
#include <functional>
#include <optional>

#include "app/cli/command.h"
#include "engine/simulation/simulation.h"

namespace tessera::cli {

/// Paces a run to the wall clock, and feeds it the events that arrive on standard input.
class RealTime {
public:
    OptionGroup describe();
    /// Whether the run is to be paced in real time. Throws SettingError if it is not, but options were given that need
    /// it.
    [[nodiscard]] bool isWanted() const;

    /// Called with each event from standard input, once the event is part of the run.
    std::function<void(const simulation::Intervention&)> taken;

    /// Waits until the run's next round is due. Returns false on an interruption, or if no round is or can become due
    /// by `stop`.
    bool await(simulation::Simulation& run, Time stop);
    /// Call after each round.
    void follow(const simulation::Simulation& run);

    std::uint64_t instants = 0;
    std::uint64_t missed = 0;
    /// The furthest that the run has lagged behind the wall clock, in seconds.
    double worstLateness = 0;

private:
    using Clock = std::chrono::steady_clock;

    /// The wall-clock seconds that remain until the simulated `time` is due.
    [[nodiscard]] double secondsUntil(Time time) const;
    void readEvents(simulation::Simulation& run);
    void takeLine(std::string_view line, simulation::Simulation& run);

    std::optional<double> scale_;
    std::optional<Time> tolerance_;
    bool listening_ = false;
    /// A moment of the wall clock, and the run's time then.
    std::optional<std::pair<Clock::time_point, Time>> origin_;
    std::string unread_;
    std::uint64_t lines_ = 0;
    Time lastEvent_;
};

}  // namespace tessera::cli
