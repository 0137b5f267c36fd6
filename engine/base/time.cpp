#include "engine/base/time.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <limits>
#include <utility>

#include <fmt/format.h>

#include "engine/base/text.h"

namespace tessera {
namespace {

std::optional<Time> parseFields(std::string_view text) {
    constexpr std::array<double, 5> millisecondsPer{3'600'000, 60'000, 1000, 1, 1};
    const auto fields = split(text, ':');
    if (fields.size() < 3 || fields.size() > millisecondsPer.size()) {
        return std::nullopt;
    }
    Time total;
    for (std::size_t i = 0; i < fields.size(); ++i) {
        const auto number = parseNumber(fields[i]);
        if (!number || *number < 0) {
            return std::nullopt;
        }
        total = total + Time::fromMilliseconds(*number * millisecondsPer[i]);
    }
    constexpr double cdppInfinity = 32768 * 3'600'000.0 - 1;  // 32767:59:59:999
    return total == Time::fromMilliseconds(cdppInfinity) ? Time::infinity() : total;
}

std::optional<Time> parseWithUnit(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, double>, 5> units{
        {{"ms", 1}, {"s", 1000}, {"min", 60'000}, {"h", 3'600'000}, {"d", 86'400'000}}};
    for (const auto& [unit, milliseconds] : units) {
        if (text.ends_with(unit)) {
            const auto number = parseNumber(trim(text.substr(0, text.size() - unit.size())));
            if (number && *number >= 0) {
                return Time::fromMilliseconds(*number * milliseconds);
            }
        }
    }
    return std::nullopt;
}

/// Parses one or more numbers, each with its unit, such as `4 h 30 min`.
std::optional<Time> parseWithUnits(std::string_view text) {
    Time total;
    std::size_t start = 0;
    for (std::size_t end = 1; end <= text.size(); ++end) {
        const bool endsUnit = isLetter(text[end - 1]) && (end == text.size() || text[end] == ' ');
        if (!endsUnit) {
            continue;
        }
        const std::optional<Time> part = parseWithUnit(text.substr(start, end - start));
        if (!part) {
            return std::nullopt;
        }
        total = total + *part;
        start = end;
    }
    return start > 0 && start == text.size() ? std::optional(total) : std::nullopt;
}

}  // namespace

std::optional<Time> parseTime(std::string_view text) {
    const std::string lower = toLower(trim(text));
    if (lower == "..." || lower == "inf" || lower == "infinity") {
        return Time::infinity();
    }
    if (lower == "0") {
        return Time();
    }
    return std::ranges::count(lower, ':') > 0 ? parseFields(lower) : parseWithUnits(lower);
}

std::optional<double> parseNumberOrDuration(std::string_view text) {
    const std::optional<Time> duration = parseWithUnit(toLower(text));
    return duration ? std::optional(duration->milliseconds()) : parseNumber(text);
}

std::string formatTime(Time time) {
    if (time.isInfinite()) {
        return "...";
    }
    const auto ms = static_cast<std::int64_t>(time.ticks() / Time::ticksPerMillisecond);
    const auto rest = static_cast<std::int64_t>(time.ticks() % Time::ticksPerMillisecond);
    std::string text =
        fmt::format("{:02}:{:02}:{:02}:{:03}", ms / 3'600'000, ms / 60'000 % 60, ms / 1000 % 60, ms % 1000);
    if (rest != 0) {
        text += fmt::format(":0.{:09}", rest);
        text.erase(text.find_last_not_of('0') + 1);
    }
    return text;
}

std::string describeTime(Time time, int digits) {
    constexpr std::array<std::pair<std::string_view, double>, 4> units{
        {{"d", 86'400'000}, {"h", 3'600'000}, {"min", 60'000}, {"s", 1000}}};
    constexpr double many = 10;
    const double milliseconds = time.milliseconds();
    for (const auto& [unit, length] : units) {
        // A small count of a large unit is used only if it is a round number, and a day is better known as 24 h.
        const double count = parseNumber(fmt::format("{:.{}g}", milliseconds / length, digits)).value_or(milliseconds);
        const bool round = count >= 2 ? 2 * count == std::round(2 * count) : count == 1 && unit != "d";
        if (round || count >= (unit == "s" ? 1 : many)) {
            return fmt::format("{} {}", count, unit);
        }
    }
    return time == Time() ? "0 s" : fmt::format("{:.{}g} ms", milliseconds, digits);
}

std::string spellTime(Time time) {
    constexpr std::array<std::pair<std::string_view, double>, 4> units{
        {{"d", 86'400'000}, {"h", 3'600'000}, {"min", 60'000}, {"s", 1000}}};
    constexpr int mostUnits = 3;
    constexpr double second = 1000;
    if (time.isInfinite()) {
        return formatTime(time);
    }
    double left = time.milliseconds();
    if (left < second) {
        return time == Time() ? "0 s" : fmt::format("{:.6g} ms", left);
    }
    std::string text;
    int used = 0;
    for (const auto& [unit, length] : units) {
        // A day and a half is better known as 36 h.
        if (used == mostUnits || (used == 0 && left < length * (unit == "d" ? 2 : 1))) {
            continue;
        }
        const bool hasDecimals = ++used < mostUnits && unit == "s";
        const double count = hasDecimals ? std::floor(left) / length : std::floor(left / length);
        left -= count * length;
        text += count > 0 ? fmt::format("{}{} {}", text.empty() ? "" : " ", count, unit) : "";
    }
    return text;
}

}  // namespace tessera
