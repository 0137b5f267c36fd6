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
    /// Throws SettingError if options were given that need real time.
    [[nodiscard]] bool isWanted() const;

    /// Is told of each event, once it is part of the run.
    std::function<void(const simulation::Intervention&)> taken;

    /// Waits until the run's next round is due. False if there is none by `stop`, nor can be, or on an interruption.
    bool await(simulation::Simulation& run, Time stop);
    /// Call after each round.
    void follow(const simulation::Simulation& run);

    std::uint64_t instants = 0;
    std::uint64_t missed = 0;
    /// In seconds of the wall clock.
    double worstLateness = 0;

private:
    using Clock = std::chrono::steady_clock;

    /// Of the wall clock, until it reaches a time of the run.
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
