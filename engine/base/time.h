#pragma once

#include <cassert>
#include <compare>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace tessera {

/// An exact instant or duration of simulated time, counted in picoseconds. Sums never drift.
class Time {
public:
    using Ticks = __int128;
    static constexpr std::int64_t ticksPerMillisecond = 1'000'000'000;

    constexpr Time() = default;

    static constexpr Time fromTicks(Ticks ticks) { return Time(ticks); }
    static constexpr Time infinity() { return Time(infiniteTicks); }
    /// Rounds to the nearest tick. `milliseconds` is not negative; anything beyond the range is infinity.
    static Time fromMilliseconds(double milliseconds) {
        assert(milliseconds >= 0);
        constexpr double mostMilliseconds = 9e18;  // This many milliseconds fit in 64 bits.
        if (milliseconds >= mostMilliseconds) {
            return infinity();
        }
        const auto whole = static_cast<std::int64_t>(milliseconds);
        const double rest = (milliseconds - static_cast<double>(whole)) * 1e9;
        const auto below = static_cast<std::int64_t>(rest);
        return Time(Ticks{whole} * ticksPerMillisecond + (below + (rest - static_cast<double>(below) >= 0.5 ? 1 : 0)));
    }
    static Time fromSeconds(double seconds) { return fromMilliseconds(seconds * 1000); }

    [[nodiscard]] constexpr Ticks ticks() const { return ticks_; }
    [[nodiscard]] constexpr bool isInfinite() const { return ticks_ == infiniteTicks; }
    [[nodiscard]] double milliseconds() const {
        // Dividing 128 bits is slow, and 64 bits of ticks hold a hundred days.
        if (const auto narrow = static_cast<std::int64_t>(ticks_); narrow == ticks_) [[likely]] {
            return join(narrow / ticksPerMillisecond, narrow % ticksPerMillisecond);
        }
        return isInfinite() ? std::numeric_limits<double>::infinity()
                            : join(static_cast<std::int64_t>(ticks_ / ticksPerMillisecond),
                                   static_cast<std::int64_t>(ticks_ % ticksPerMillisecond));
    }
    [[nodiscard]] double seconds() const { return milliseconds() / 1000; }

    friend constexpr auto operator<=>(Time, Time) = default;
    /// Saturates at infinity.
    friend constexpr Time operator+(Time a, Time b) { return Time(a.ticks_ + b.ticks_); }
    friend constexpr Time operator-(Time a, Time b) { return a.isInfinite() ? a : Time(a.ticks_ - b.ticks_); }

private:
    static constexpr Ticks infiniteTicks = Ticks{1} << 92;  // 150 million years

    static double join(std::int64_t milliseconds, std::int64_t ticks) {
        return static_cast<double>(milliseconds) + static_cast<double>(ticks) / 1e9;
    }

    constexpr explicit Time(Ticks ticks) : ticks_(ticks < infiniteTicks ? ticks : infiniteTicks) {}

    Ticks ticks_ = 0;
};

/// Reads `h:m:s[:ms[:fraction]]`, a number with a unit (`250ms`, `1.5s`, `10min`, `2h`, `3d`), or `inf`.
std::optional<Time> parseTime(std::string_view text);

/// Reads a plain number, or a number with one of parseTime's units as that many milliseconds.
std::optional<double> parseNumberOrDuration(std::string_view text);

/// Writes `hh:mm:ss:mmm`, with a fifth field only for a fraction of a millisecond. Infinity is `...`.
std::string formatTime(Time time);

/// Writes a time for people, in one unit and with at most `digits` digits: `5 h`, `90 min`, `77.99 s`. parseTime reads
/// it.
std::string describeTime(Time time, int digits = 4);
/// Writes a time as the window shows it: `2.5 s`, `8 min 7 s`, `4 h 30 min` or `120 d`. The text has at most three
/// units, and drops what is less than the last of them. parseTime reads it.
std::string spellTime(Time time);

/// How to write a time, for messages about one that could not be read.
inline constexpr std::string_view timeSyntax = "write h:m:s:ms, such as 00:01:30:000, or give a unit, such as 90s";

}  // namespace tessera
