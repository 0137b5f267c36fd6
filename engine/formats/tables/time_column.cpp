#include "engine/formats/tables/time_column.h"

#include <algorithm>
#include <functional>
#include <map>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/formats/tables/dates.h"

namespace tessera::formats {
namespace {

constexpr Time hour = Time::fromTicks(Time::Ticks{3'600'000} * Time::ticksPerMillisecond);
constexpr Time day = Time::fromTicks(24 * hour.ticks());

bool isOneOf(std::string_view word, std::string_view words) {
    return std::ranges::count(splitWords(words), word) > 0;
}

/// The milliseconds in the unit that a header such as `time (min)`, `t_s` or `hours` names.
std::optional<double> unitOfTime(const CsvTable::Column& column) {
    static constexpr std::array<std::pair<std::string_view, double>, 5> units{{{"ms msec millisecond milliseconds", 1},
                                                                               {"s sec secs second seconds", 1000},
                                                                               {"min mins minute minutes", 60'000},
                                                                               {"h hr hrs hour hours", 3'600'000},
                                                                               {"d day days", 86'400'000}}};
    const std::string word = column.unit.empty() ? std::string(split(column.name, '_').back()) : toLower(column.unit);
    const auto* found = std::ranges::find_if(units, [&](const auto& unit) { return isOneOf(word, unit.first); });
    return found != units.end() ? std::optional(found->second) : std::nullopt;
}

/// True for the characters of a number that is not negative, such as `1,5` or `5E-01`.
bool looksLikeNumber(std::string_view field) {
    const std::size_t exponent = std::min(field.find_first_of("eE"), field.size());
    return !field.empty() && field.substr(0, exponent).find_first_not_of("0123456789.,+") == std::string_view::npos &&
           field.find_first_not_of("0123456789eE+-", exponent) == std::string_view::npos;
}

/// Finds which kind of times a table has, and reads them.
class TimeReader {
public:
    TimeReader(const CsvTable& table, std::size_t first)
        : table_(table), columns_(std::span(table.columns()).subspan(first)), fields_(columns_[0].fields) {
        result_.first = first;
    }

    TimeColumn run() && {
        if (const std::vector<WrittenDate> dates = writtenDates(); !dates.empty()) {
            readDates(dates);
        } else {
            readDurations();
        }
        return std::move(result_);
    }

    /// Spaces the rows evenly. Of the times in the file, only the date of the first row is used.
    TimeColumn spaced(Time spacing, bool hasTimes) && {
        static_cast<Timeline&>(result_) = Timeline::spaced(fields_.size(), spacing);
        result_.spacing = spacing;
        result_.width = hasTimes ? 1 : 0;
        if (const std::vector<WrittenDate> dates = hasTimes ? writtenDates() : std::vector<WrittenDate>();
            !dates.empty()) {
            std::vector<Reading> readings = readingsOf({dates[0]});
            std::erase_if(readings, [](const Reading& reading) { return reading.times.empty(); });
            result_.date = commonDate(readings);
        }
        return std::move(result_);
    }

private:
    /// The dates as one order of day, month and year has them, up to the first row that it fails on.
    struct Reading {
        DateOrder order;
        std::vector<Time> times{};
        bool outOfOrder = false;
        std::optional<Time> start{};
        /// The first row of an hour that comes again when the clocks go back.
        std::optional<std::size_t> clocksGoBack{};
    };

    [[noreturn]] void refuseOrder(std::size_t row) const {
        table_.refuse(fields_[row],
                      fmt::format("the time of this row is not later than that of line {}; the times of a series must "
                                  "increase. If the rows are evenly spaced, say so after the file's name: every 1h",
                                  table_.file().locate(fields_[row - 1]).line));
    }

    [[nodiscard]] Time durationOf(std::string_view field) const {
        const bool minutesFirst =
            table_.isReadAsStated() && isOneOf(toLower(columns_[0].unit), "mm:ss m:ss min:s min:sec");
        std::optional<Time> time = parseTime(field);
        if (const std::size_t colon = field.find(':'); minutesFirst && colon != std::string_view::npos) {
            const double minutes = parseNumber(field.substr(0, colon)).value_or(-1);
            const double seconds = parseNumber(field.substr(colon + 1)).value_or(-1);
            time =
                minutes >= 0 && seconds >= 0 ? std::optional(Time::fromSeconds(60 * minutes + seconds)) : std::nullopt;
        } else if (!time) {
            time = parseTimeOfDay(field);
        }
        if (!time && looksLikeNumber(field)) {
            const double number = table_.number(field);
            if (!unit_ && number != 0) {
                table_.refuse(
                    field, fmt::format("{0} has no unit; write {1}s, {1}min or {1}h, or head the column 'time (min)'",
                                       quote(field), field));
            }
            time = Time::fromMilliseconds(number * unit_.value_or(0));
        }
        if (!time || time->isInfinite()) {
            table_.refuse(field, fmt::format("{} is not a time or a date; {}, or write a date such as 2026-07-01 14:00",
                                             quote(field), timeSyntax));
        }
        return *time;
    }

    void readDurations() {
        std::vector<Time>& times = result_.times;
        std::ranges::transform(fields_, std::back_inserter(times),
                               [this](std::string_view field) { return durationOf(field); });
        if (std::ranges::adjacent_find(times, std::greater_equal()) == times.end()) {
            return;
        }
        // A step back by more than half a day is midnight.
        const bool areOfDay =
            std::ranges::max(times) <= day &&
            std::ranges::all_of(fields_, [](std::string_view field) { return parseTimeOfDay(field).has_value(); });
        const auto passesMidnight = [&](Time before, Time after) {
            return areOfDay && (before - after) + (before - after) > day;
        };
        if (const auto midnight = std::ranges::adjacent_find(times, passesMidnight); midnight != times.end()) {
            table_.warn(fields_[static_cast<std::size_t>(midnight - times.begin()) + 1],
                        "these are times of day without dates, so this row is taken to be on the next day, and the "
                        "times count from the first row");
            const std::vector<Time> clock = times;
            times[0] = Time();
            for (std::size_t row = 1; row < times.size(); ++row) {
                times[row] = times[row - 1] + (clock[row] - clock[row - 1]) +
                             (passesMidnight(clock[row - 1], clock[row]) ? day : Time());
            }
        } else if (std::ranges::adjacent_find(times, std::less_equal()) == times.end()) {
            std::ranges::reverse(times);
            result_.isReversed = true;
        }
        if (const auto last = std::ranges::adjacent_find(times, std::greater_equal()); last != times.end()) {
            refuseOrder(static_cast<std::size_t>(last - times.begin()) + 1);
        }
    }

    /// The times of day in a column, as they follow a date. `13` is an hour, and `1300` or `900` has minutes too.
    [[nodiscard]] static std::function<std::string(std::size_t)> clockIn(const CsvTable::Column& column) {
        static constexpr int lastHour = 24;
        const bool hasMinutes = std::ranges::any_of(column.fields, [](std::string_view field) {
            return parseInteger(field) && (field.size() > 2 || parseInteger(field) > lastHour);
        });
        return [&column, hasMinutes](std::size_t row) {
            return fmt::format("{:0>{}}", column.fields[row], hasMinutes ? 4 : 2);
        };
    }

    [[nodiscard]] bool isClock(std::size_t column) const {
        if (column >= columns_.size()) {
            return false;
        }
        const CsvTable::Column& clock = columns_[column];
        return isOneOf(clock.name, "hour hr") || (table_.isReadAsStated() && isOneOf(clock.name, "time hhmm hrmn") &&
                                                  !unitOfTime(clock) && parseInteger(clock.fields[0]));
    }

    /// The date of each row, or an empty list if the times are not dates.
    std::vector<WrittenDate> writtenDates() {
        constexpr std::array<std::string_view, 5> names{"year yr yyyy", "month mo mm mth mon", "day dy dd",
                                                        "hour hr hh", "minute min mi"};
        std::size_t parts = 0;
        while (parts < std::min(names.size(), columns_.size()) && isOneOf(columns_[parts].name, names[parts])) {
            ++parts;
        }
        const std::optional<WrittenDate> first = parseDate(fields_[0]);
        if (parts < 3 && (!first || (unit_ && parseNumber(fields_[0])))) {
            return {};
        }
        const std::size_t ofDate = parts >= 3 ? 3 : 1;
        const bool hasClock = parts > 3 || ((parts == 3 || !first->timeOfDay) && ofDate < columns_.size() &&
                                            (isClock(ofDate) || ((parts < 3 || table_.isReadAsStated()) &&
                                                                 parseTimeOfDay(columns_[ofDate].fields[0]))));
        result_.width = std::max(parts >= 3 ? parts : 1, ofDate + (hasClock ? 1 : 0));
        const auto clock = hasClock ? clockIn(columns_[ofDate]) : nullptr;
        std::vector<WrittenDate> dates;
        for (std::size_t row = 0; row < fields_.size(); ++row) {
            std::string text =
                parts >= 3 ? fmt::format("{:0>4}-{}-{}", fields_[row], columns_[1].fields[row], columns_[2].fields[row])
                           : std::string(fields_[row]);
            text += hasClock ? ' ' + clock(row) : "";
            text += parts == names.size() ? fmt::format(":{}", columns_[4].fields[row]) : "";
            dates.push_back(dateOf(row, text));
        }
        return dates;
    }

    [[nodiscard]] WrittenDate dateOf(std::size_t row, std::string_view text) const {
        const auto date = parseDate(text);
        if (!date) {
            table_.refuse(fields_[row], quote(text) + " is not a date; write one such as 2026-07-01 14:00");
        }
        return *date;
    }

    /// Clocks go back by an hour in the small hours of a Sunday.
    static bool setsClocksBack(const WrittenDate& date, Time instant, Time back) {
        return back < hour && date.minutesAheadOfUtc == 0 && weekdayOf(instant) == 0 && date.timeOfDay >= hour &&
               date.timeOfDay < hour + hour + hour + hour;
    }

    static Reading read(const std::vector<WrittenDate>& dates, DateOrder order) {
        Reading reading{.order = order, .start = dates[0].instant(order)};
        Time shift;
        for (const WrittenDate& date : dates) {
            const std::optional<Time> instant = date.instant(order);
            if (!reading.start || !instant) {
                break;
            }
            Time time = *instant - *reading.start + shift;
            if (!reading.times.empty() && time <= reading.times.back() &&
                setsClocksBack(date, *instant, reading.times.back() - time) &&
                (!reading.clocksGoBack || time - reading.times[*reading.clocksGoBack] > day)) {
                reading.clocksGoBack = reading.times.size();
                shift = shift + hour;
                time = time + hour;
            }
            reading.outOfOrder = !reading.times.empty() && time <= reading.times.back();
            if (reading.outOfOrder) {
                break;
            }
            reading.times.push_back(time);
        }
        return reading;
    }

    static std::vector<Reading> readingsOf(const std::vector<WrittenDate>& dates) {
        return {read(dates, DateOrder::DayFirst), read(dates, DateOrder::MonthFirst),
                read(dates, DateOrder::YearFirst)};
    }

    /// The first date, if the readings agree on it. A short year comes first only if nothing else fits.
    static std::optional<Time> commonDate(const std::vector<Reading>& readings) {
        const bool agree = std::ranges::all_of(readings, [&](const Reading& reading) {
            return reading.order == DateOrder::YearFirst || reading.start == readings[0].start;
        });
        return agree && !readings.empty() ? readings[0].start : std::nullopt;
    }

    /// The readings in which all the rows are dates that increase, from the first row or else from the last.
    std::vector<Reading> wholeReadings(const std::vector<WrittenDate>& dates) {
        const auto isWhole = [&](const Reading& reading) { return reading.times.size() == dates.size(); };
        const auto isPlain = [&](const Reading& reading) { return isWhole(reading) && !reading.clocksGoBack; };
        std::vector<Reading> readings = readingsOf(dates);
        if (std::ranges::none_of(readings, isPlain)) {
            if (auto backwards = readingsOf({dates.rbegin(), dates.rend()}); std::ranges::any_of(backwards, isWhole)) {
                result_.isReversed = std::ranges::any_of(backwards, isPlain) || std::ranges::none_of(readings, isWhole);
                readings = result_.isReversed ? std::move(backwards) : std::move(readings);
            }
        }
        const Reading& furthest = *std::ranges::max_element(
            readings, {}, [](const Reading& reading) { return std::pair(reading.times.size(), reading.outOfOrder); });
        if (const std::size_t row = furthest.times.size(); row < dates.size()) {
            if (furthest.outOfOrder) {
                refuseOrder(row);
            }
            table_.refuse(fields_[row], fmt::format("there is no date {}{}", quote(fields_[row]),
                                                    row > 0 ? ", read as the rows before it are" : ""));
        }
        const bool hasPlain = std::ranges::any_of(readings, isPlain);
        std::erase_if(readings,
                      [&](const Reading& reading) { return !(hasPlain ? isPlain(reading) : isWhole(reading)); });
        return readings;
    }

    void readDates(const std::vector<WrittenDate>& dates) {
        std::vector<Reading> readings = wholeReadings(dates);
        // Nobody writes month.day.year. A short year comes first so seldom that it counts only if it makes the series
        // shorter.
        const bool dayFirst = dates[0].dotted && readings[0].order == DateOrder::DayFirst;
        const Time shortest = std::ranges::min_element(readings, {}, [](const Reading& reading) {
                                  return reading.times.back();
                              })->times.back();
        std::erase_if(readings, [&](const Reading& reading) {
            return reading.order == DateOrder::YearFirst ? reading.times.back() > shortest
                                                         : reading.order == DateOrder::MonthFirst && dayFirst;
        });
        // Rows within a day of each other in one reading settle it, where another has them leap by a month at midnight.
        const auto leaps = [](const Reading& reading) {
            return std::ranges::adjacent_find(reading.times, [](Time a, Time b) { return b - a >= day; }) !=
                   reading.times.end();
        };
        if (!std::ranges::all_of(readings, leaps)) {
            std::erase_if(readings, leaps);
        }
        for (const Reading& other : readings) {
            if (const auto differs = std::ranges::mismatch(readings[0].times, other.times).in2;
                differs != other.times.end()) {
                constexpr std::array names{"day/month/year", "month/day/year", "year/month/day"};
                const std::string_view field = fields_[differs - other.times.begin()];
                table_.refuse(field, fmt::format("the date {} is ambiguous: every row fits both {} and {}; write the "
                                                 "year first and in full, as in 2026-07-01",
                                                 quote(field), names[static_cast<int>(readings[0].order)],
                                                 names[static_cast<int>(other.order)]));
            }
        }
        result_.date = commonDate(readings);
        result_.times = std::move(readings[0].times);
        if (const auto again = readings[0].clocksGoBack) {
            table_.warn(fields_[result_.rowOf(*again)],
                        "the time goes back here, so the clocks are taken to have been set back by an hour");
        }
    }

    const CsvTable& table_;
    std::span<const CsvTable::Column> columns_;
    const std::vector<std::string_view>& fields_;
    /// The milliseconds in the unit that the header names.
    std::optional<double> unit_ = unitOfTime(columns_[0]);
    TimeColumn result_;
};

}  // namespace

TimeColumn readTimes(const CsvTable& table, std::optional<Time> spacing) {
    // Weather files often name their station first.
    const std::vector<CsvTable::Column>& columns = table.columns();
    const auto startsTimes = [](const CsvTable::Column& column) {
        const std::string_view field = column.fields[0];
        return parseNumber(field) ? unitOfTime(column) || isOneOf(column.name, "time t date year yr yyyy")
                                  : parseDate(field) || parseTime(field) || parseTimeOfDay(field);
    };
    const auto first = std::ranges::find_if(columns, startsTimes);
    const bool later =
        first != columns.end() && (!parseNumber(first->fields[0]) || isOneOf(first->name, "date year yr yyyy") ||
                                   (table.isReadAsStated() && !spacing && first->name == "time" && unitOfTime(*first)));
    const auto reader = [&] { return TimeReader(table, later ? first - columns.begin() : 0); };
    const bool hasTimes = later || first == columns.begin();
    if (spacing) {
        return reader().spaced(*spacing, hasTimes);
    }
    if (table.layout() == nullptr || !table.layout()->isHourly) {
        return reader().run();
    }
    try {
        return hasTimes ? reader().run() : reader().spaced(hour, false);
    } catch (const language::DiagnosticError&) {
        return reader().spaced(hour, true);
    }
}

}  // namespace tessera::formats
