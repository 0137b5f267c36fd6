#include "engine/formats/tables/dates.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "engine/base/text.h"

namespace tessera::formats {
namespace {

constexpr int minutesInHour = 60;
constexpr double millisecondsInMinute = 60'000;

/// Takes the digits that `text` starts with, or at most `most` of them.
std::string_view takeDigits(std::string_view& text, std::size_t most = 4) {
    const std::string_view digits = text.substr(0, std::min(most, text.find_first_not_of("0123456789")));
    text.remove_prefix(digits.size());
    return digits;
}

int valueOfDigits(std::string_view digits) {
    return static_cast<int>(parseInteger(digits).value_or(0));
}

/// Takes a word that starts like one of `names`, and returns the index of that name.
std::optional<int> takeName(std::string_view& text, std::string_view names) {
    const std::string_view word(text.begin(), std::ranges::find_if_not(text, isLetter));
    const std::vector<std::string_view> all = splitWords(names);
    const auto found =
        std::ranges::find_if(all, [&](std::string_view name) { return word.size() >= 3 && name.starts_with(word); });
    if (found == all.end()) {
        return std::nullopt;
    }
    text.remove_prefix(word.size());
    return static_cast<int>(found - all.begin());
}

void skipAny(std::string_view& text, std::string_view characters) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(characters)));
}

bool takeThreeNumbers(std::string_view& text, WrittenDate& date) {
    constexpr std::size_t compactLength = 8;
    const bool compact = std::min(text.size(), text.find_first_not_of("0123456789")) >= compactLength;
    for (std::size_t i = 0; i < date.numbers.size(); ++i) {
        if (i > 0 && !compact) {
            date.dotted = i == 1 ? text.starts_with('.') : date.dotted;
            skipAny(text, "-/., ");
        }
        if (const auto month =
                date.namedMonth
                    ? std::nullopt
                    : takeName(
                          text,
                          "january february march april may june july august september october november december")) {
            date.numbers[i] = *month + 1;
            date.namedMonth = i;
            continue;
        }
        const std::string_view digits = takeDigits(text, compact && i > 0 ? 2 : 4);
        if (digits.empty() || (digits.size() > 2 && date.fullYear) || (!compact && !text.empty() && isDigit(text[0]))) {
            return false;
        }
        date.numbers[i] = valueOfDigits(digits);
        date.fullYear = digits.size() > 2 ? i : date.fullYear;
    }
    return true;
}

/// Takes `Z`, `UTC`, `PDT` or `+01:00` from the end of a time of day.
bool takeZone(std::string_view& text, WrittenDate& date) {
    if (const std::size_t sign = text.find_first_of("+-"); sign != std::string_view::npos) {
        std::string_view zone = text.substr(sign + 1);
        const int hours = valueOfDigits(takeDigits(zone, 2));
        skipAny(zone, ":");
        date.minutesAheadOfUtc =
            (text[sign] == '-' ? -1 : 1) * (hours * minutesInHour + valueOfDigits(takeDigits(zone, 2)));
        text = trim(text.substr(0, sign));
        if (!zone.empty()) {
            return false;
        }
    }
    // A name that several zones share, such as CST, means the North American zone.
    static const std::map<std::string_view, int> hoursAhead{
        {"z", 0},     {"utc", 0},  {"gmt", 0},  {"wet", 0},  {"west", 1},  {"bst", 1},   {"cet", 1},
        {"cest", 2},  {"eet", 2},  {"eest", 3}, {"awst", 8}, {"aest", 10}, {"aedt", 11}, {"nzst", 12},
        {"nzdt", 13}, {"ast", -4}, {"adt", -3}, {"est", -5}, {"edt", -4},  {"cst", -6},  {"cdt", -5},
        {"mst", -7},  {"mdt", -6}, {"pst", -8}, {"pdt", -7}, {"akst", -9}, {"akdt", -8}, {"hst", -10}};
    const std::size_t name = text.find_last_not_of("abcdefghijklmnopqrstuvwxyz") + 1;
    if (const auto zone = hoursAhead.find(text.substr(name)); zone != hoursAhead.end()) {
        date.minutesAheadOfUtc += zone->second * minutesInHour;
        text = trim(text.substr(0, name));
    }
    return true;
}

/// The day from which instants count.
constexpr std::chrono::sys_days firstDay = std::chrono::year(-1) / 1 / 1;

std::chrono::sys_seconds onCalendar(Time instant) {
    return firstDay + std::chrono::seconds(std::llround(instant.seconds()));
}

}  // namespace

std::string formatDate(Time instant) {
    namespace chrono = std::chrono;
    const auto day = chrono::floor<chrono::days>(onCalendar(instant));
    const chrono::year_month_day date(day);
    const chrono::hh_mm_ss clock(onCalendar(instant) - day);
    return fmt::format("{:04}-{:02}-{:02} {:02}:{:02}:{:02}", static_cast<int>(date.year()),
                       static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()), clock.hours().count(),
                       clock.minutes().count(), clock.seconds().count());
}

double dayOfYear(Time instant) {
    namespace chrono = std::chrono;
    const chrono::year_month_day date(chrono::floor<chrono::days>(onCalendar(instant)));
    const chrono::sys_days first(date.year() / chrono::January / 1);
    return 1 + chrono::duration<double, chrono::days::period>(onCalendar(instant) - first).count();
}

int weekdayOf(Time instant) {
    return static_cast<int>(
        std::chrono::weekday(std::chrono::floor<std::chrono::days>(onCalendar(instant))).c_encoding());
}

std::optional<Time> parseTimeOfDay(std::string_view text) {
    constexpr int noon = 12;
    std::string lower = toLower(trim(text));
    std::ranges::replace(lower, ',', '.');
    const bool afternoon = lower.ends_with("pm");
    const bool twelveHours = afternoon || lower.ends_with("am");
    const auto fields = split(trim(std::string_view(lower).substr(0, lower.size() - (twelveHours ? 2 : 0))), ':');
    const std::int64_t hours = parseInteger(fields[0]).value_or(-1);
    const std::int64_t minutes = fields.size() > 1 ? parseInteger(fields[1]).value_or(-1) : twelveHours ? 0 : -1;
    const double seconds = fields.size() > 2 ? parseNumber(fields[2]).value_or(-1) : 0;
    if (fields.size() > 3 || hours < 0 || minutes < 0 || minutes >= minutesInHour || seconds < 0 ||
        seconds > minutesInHour || (twelveHours && hours > noon)) {
        return std::nullopt;
    }
    const auto hour = static_cast<double>(twelveHours ? hours % noon + (afternoon ? noon : 0) : hours);
    return Time::fromMilliseconds((hour * minutesInHour + static_cast<double>(minutes)) * millisecondsInMinute) +
           Time::fromSeconds(seconds);
}

std::optional<WrittenDate> parseDate(std::string_view text) {
    const std::string lower = toLower(trim(text));
    std::string_view rest = lower;
    if (takeName(rest, "monday tuesday wednesday thursday friday saturday sunday")) {
        skipAny(rest, "., ");
    }
    WrittenDate date;
    if (!takeThreeNumbers(rest, date)) {
        return std::nullopt;
    }
    skipAny(rest, "t_,: ");
    if (!takeZone(rest, date)) {
        return std::nullopt;
    }
    if (rest.empty()) {
        return date;
    }
    // `13`, `1305` and `130509` have no colons.
    std::string clock(rest);
    if (rest.size() % 2 == 0 && std::ranges::all_of(rest, isDigit)) {
        clock = takeDigits(rest, 2);
        clock += rest.empty() ? ":00" : "";
        while (!rest.empty()) {
            clock.append(":").append(takeDigits(rest, 2));
        }
    }
    date.timeOfDay = parseTimeOfDay(clock);
    constexpr double secondsInDay = 86'400;
    return date.timeOfDay && date.timeOfDay->seconds() <= secondsInDay ? std::optional(date) : std::nullopt;
}

std::optional<Time> WrittenDate::instant(DateOrder order) const {
    namespace chrono = std::chrono;
    // Some dates show their own order.
    if (fullYear == 0) {
        order = DateOrder::YearFirst;
    } else if (fullYear && namedMonth) {
        order = namedMonth == 0 ? DateOrder::MonthFirst : DateOrder::DayFirst;
    }
    const std::size_t yearAt = order == DateOrder::YearFirst ? 0 : 2;
    const std::size_t monthAt = order == DateOrder::MonthFirst ? 0 : 1;
    // As POSIX has it, 69 is 1969 and 68 is 2068.
    constexpr int firstShortYear = 69;
    const int year = numbers[yearAt] + (fullYear ? 0 : numbers[yearAt] < firstShortYear ? 2000 : 1900);
    const chrono::year_month_day date{chrono::year(year), chrono::month(numbers[monthAt]),
                                      chrono::day(numbers[3 - yearAt - monthAt])};
    if (fullYear.value_or(yearAt) != yearAt || namedMonth.value_or(monthAt) != monthAt || !date.ok()) {
        return std::nullopt;
    }
    const chrono::minutes since = chrono::sys_days(date) - firstDay - chrono::minutes(minutesAheadOfUtc);
    return Time::fromMilliseconds(static_cast<double>(since.count()) * millisecondsInMinute) +
           timeOfDay.value_or(Time());
}

}  // namespace tessera::formats
