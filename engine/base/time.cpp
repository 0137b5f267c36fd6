#include "engine/base/time.h"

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

}  // namespace

std::optional<Time> parseTime(std::string_view text) {
    const std::string lower = toLower(trim(text));
    if (lower == "..." || lower == "inf" || lower == "infinity") {
        return Time::infinity();
    }
    if (lower == "0") {
        return Time();
    }
    return lower.find(':') != std::string::npos ? parseFields(lower) : parseWithUnit(lower);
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
        // A few of a large unit are taken only if they are round, and a day is better known as 24 h.
        const double count = parseNumber(fmt::format("{:.{}g}", milliseconds / length, digits)).value_or(milliseconds);
        const bool round = count >= 2 ? 2 * count == std::round(2 * count) : count == 1 && unit != "d";
        if (round || count >= (unit == "s" ? 1 : many)) {
            return fmt::format("{} {}", count, unit);
        }
    }
    return time == Time() ? "0 s" : fmt::format("{:.{}g} ms", milliseconds, digits);
}

}  // namespace tessera
