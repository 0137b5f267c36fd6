#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "engine/base/time.h"

// Reads dates and times of day as people and programs write them.

namespace tessera::formats {

enum class DateOrder : std::uint8_t { DayFirst, MonthFirst, YearFirst };

/// A date whose three numbers may not say which is which, with its time of day.
struct WrittenDate {
    std::array<int, 3> numbers{};
    /// The indices in `numbers` of a month that is given by its name, and of a year that is given in full.
    std::optional<std::size_t> namedMonth{};
    std::optional<std::size_t> fullYear{};
    /// Whether the date is written with dots, as in 24.12.2026.
    bool dotted = false;
    std::optional<Time> timeOfDay{};
    int minutesAheadOfUtc = 0;

    /// The date as a time since a fixed day long ago, reading its numbers in `order`. Returns nothing if there is no
    /// such date.
    [[nodiscard]] std::optional<Time> instant(DateOrder order) const;
};

/// Parses `13:05`, `13:05:09.5` or `1:05 PM`. The hours may be any number.
std::optional<Time> parseTimeOfDay(std::string_view text);

/// Parses `2026-12-24T13:05Z`, `12/24/26 1:05 PM`, `24.12.2026`, `Thu, 24 Dec 2026`, `20261224` and their like.
std::optional<WrittenDate> parseDate(std::string_view text);

/// An instant of WrittenDate as `2026-12-24 13:05:00`, to the second.
std::string formatDate(Time instant);
/// The day of the year: 1 at the start of the first of January, and 1.5 at its noon.
double dayOfYear(Time instant);
/// The day of the week, with 0 for Sunday.
int weekdayOf(Time instant);

}  // namespace tessera::formats
