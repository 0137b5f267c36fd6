#pragma once

#include "engine/base/state_archive.h"

namespace tessera::simulation {

/// Tells where the steps of a space end, and how far its cells have got.
struct StepClock {
    /// The end of the last step by a time, or `reached` if that is later.
    [[nodiscard]] Time lastBy(Time time) const {
        return time <= reached ? reached
                               : std::max(reached, time - Time::fromTicks((time - phase).ticks() % length.ticks()));
    }
    /// The end of the step that lies `steps` steps after `reached`. The first of them may be a partial step.
    [[nodiscard]] Time after(double steps) const {
        constexpr double mostMilliseconds = 1e18;
        return reached - Time::fromTicks((reached - phase).ticks() % length.ticks()) +
               (steps * length.milliseconds() < mostMilliseconds
                    ? Time::fromTicks(length.ticks() * static_cast<Time::Ticks>(steps))
                    : Time::infinity());
    }
    /// The number of steps from `reached` to `time`, which may have a fraction.
    [[nodiscard]] double stepsTo(Time time) const {
        const Time::Ticks ticks = (time - reached).ticks();
        const Time::Ticks whole = ticks / length.ticks();
        return static_cast<double>(whole) +
               static_cast<double>(ticks % length.ticks()) / static_cast<double>(length.ticks());
    }

    void transfer(StateArchive& archive) {
        for (Time* time : {&length, &phase, &reached, &seen}) {
            archive.value(*time);
        }
        archive.require(length > Time() && phase <= reached && !reached.isInfinite());
    }

    /// Steps end on the multiples of `length` after `phase`.
    Time length = Time::infinity();
    Time phase{};
    Time reached{};
    /// The time that the rules see: `reached`, or the time of an outside event within the step that follows.
    Time seen{};
};

}  // namespace tessera::simulation
