#include "engine/formats/tables/time_column.h"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/formats/tables/dates.h"

namespace tessera::formats {
namespace {

bool isOneOf(std::string_view word, std::string_view words) {
    return std::ranges::count(splitWords(words), word) > 0;
}

/// From a header such as `time (min)`, `t_s` or `hours`, in milliseconds.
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

/// Finds which kind of times a table has, and reads them.
class TimeReader {
public:
    TimeReader(const CsvTable& table, std::size_t first)
        : table_(table),
          columns_(std::span(table.columns()).subspan(first)),
          fields_(columns_[0].fields),
          result_{{}, first} {}

    TimeColumn run() && {
        constexpr std::array<std::string_view, 5> parts{"year yr yyyy", "month mo mm", "day dy dd", "hour hr hh",
                                                        "minute min mi"};
        std::size_t width = 0;
        while (width < std::min(parts.size(), columns_.size()) && isOneOf(columns_[width].name, parts[width])) {
            ++width;
        }
        if (width >= 3) {
            result_.width = width;
            readDates(datesInParts());
        } else if (parseDate(fields_[0]) && !(unitOfTime(columns_[0]) && parseNumber(fields_[0]))) {
            readDates(writtenDates());
        } else {
            readDurations();
        }
        return std::move(result_);
    }

private:
    /// The dates as one order of day, month and year has them, up to the first row that it fails on.
    struct Reading {
        DateOrder order;
        std::vector<Time> times{};
        bool outOfOrder = false;
    };

    [[noreturn]] void refuseOrder(std::size_t row) const {
        table_.refuse(
            fields_[row],
            fmt::format("the time of this row is not later than that of line {}; the times of a series must increase",
                        table_.file().locate(fields_[row - 1]).line));
    }

    void readDurations() {
        const std::optional<double> unit = unitOfTime(columns_[0]);
        for (const std::string_view field : fields_) {
            std::optional<Time> time = parseTime(field);
            time = time ? time : parseTimeOfDay(field);
            if (!time && !field.empty() && field.find_first_not_of("0123456789.,eE+") == std::string_view::npos) {
                const double number = table_.number(field);
                if (!unit && number != 0) {
                    table_.refuse(
                        field,
                        fmt::format("{0} has no unit; write {1}s, {1}min or {1}h, or head the column 'time (min)'",
                                    quote(field), field));
                }
                time = Time::fromMilliseconds(number * unit.value_or(0));
            }
            if (!time || time->isInfinite()) {
                table_.refuse(field,
                              fmt::format("{} is not a time or a date; {}, or write a date such as 2026-07-01 14:00",
                                          quote(field), timeSyntax));
            }
            if (!result_.times.empty() && *time <= result_.times.back()) {
                refuseOrder(result_.times.size());
            }
            result_.times.push_back(*time);
        }
    }

    [[nodiscard]] std::vector<WrittenDate> datesInParts() const {
        std::vector<WrittenDate> dates;
        for (std::size_t row = 0; row < fields_.size(); ++row) {
            std::array<std::string_view, 5> parts{"", "", "", "0", "0"};
            for (std::size_t i = 0; i < result_.width; ++i) {
                parts[i] = columns_[i].fields[row];
            }
            dates.push_back(
                dateOf(row, fmt::format("{:0>4}-{}-{} {}:{}", parts[0], parts[1], parts[2], parts[3], parts[4])));
        }
        return dates;
    }

    std::vector<WrittenDate> writtenDates() {
        const std::vector<std::string_view>& second = columns_[columns_.size() > 1 ? 1 : 0].fields;
        const bool twoColumns = columns_.size() > 1 && !dateOf(0, fields_[0]).timeOfDay &&
                                (isOneOf(columns_[1].name, "hour hr") || parseTimeOfDay(second[0]));
        result_.width = twoColumns ? 2 : 1;
        std::vector<WrittenDate> dates;
        for (std::size_t row = 0; row < fields_.size(); ++row) {
            dates.push_back(dateOf(
                row, twoColumns ? fmt::format("{} {:0>2}", fields_[row], second[row]) : std::string(fields_[row])));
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

    static Reading read(const std::vector<WrittenDate>& dates, DateOrder order) {
        Reading reading{order};
        const std::optional<Time> start = dates[0].instant(order);
        for (const WrittenDate& date : dates) {
            const std::optional<Time> instant = date.instant(order);
            reading.outOfOrder =
                start && instant && !reading.times.empty() && *instant - *start <= reading.times.back();
            if (!start || !instant || reading.outOfOrder) {
                break;
            }
            reading.times.push_back(*instant - *start);
        }
        return reading;
    }

    void readDates(const std::vector<WrittenDate>& dates) {
        std::vector<Reading> readings;
        for (const DateOrder order : {DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst}) {
            readings.push_back(read(dates, order));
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
        std::erase_if(readings, [&](const Reading& reading) { return reading.times.size() < dates.size(); });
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
            return std::ranges::adjacent_find(reading.times, [](Time a, Time b) {
                       return b - a >= Time::fromSeconds(86400);
                   }) != reading.times.end();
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
        result_.times = std::move(readings[0].times);
    }

    const CsvTable& table_;
    std::span<const CsvTable::Column> columns_;
    const std::vector<std::string_view>& fields_;
    TimeColumn result_;
};

}  // namespace

TimeColumn readTimes(const CsvTable& table) {
    // Weather files often name their station first.
    const std::vector<CsvTable::Column>& columns = table.columns();
    const auto startsTimes = [](const CsvTable::Column& column) {
        const std::string_view field = column.fields[0];
        return parseNumber(field) ? unitOfTime(column) || isOneOf(column.name, "time t date year yr yyyy")
                                  : parseDate(field) || parseTime(field) || parseTimeOfDay(field);
    };
    const auto first = std::ranges::find_if(columns, startsTimes);
    const bool later =
        first != columns.end() && (!parseNumber(first->fields[0]) || isOneOf(first->name, "date year yr yyyy"));
    return TimeReader(table, later ? first - columns.begin() : 0).run();
}

}  // namespace tessera::formats
