#include "engine/base/setting_values.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"

namespace tessera {

Time timeValue(const std::string& text) {
    const auto time = parseTime(text);
    if (!time) {
        throw SettingError(fmt::format("{} is not a time; {}", quote(text), timeSyntax));
    }
    return *time;
}

Time intervalValue(const std::string& text) {
    const Time time = timeValue(text);
    if (time == Time()) {
        throw SettingError("this must be longer than 0, or time would never advance");
    }
    return time;
}

double numberValue(const std::string& text) {
    const auto number = parseNumber(text);
    if (!number) {
        throw SettingError("expected a number, but found " + quote(text));
    }
    return *number;
}

double nonNegativeValue(const std::string& text) {
    const auto number = parseNumber(text);
    if (!number || *number < 0) {
        throw SettingError("expected a number, 0 or more, but found " + quote(text));
    }
    return *number;
}

std::int64_t integerValue(const std::string& text, std::int64_t least, std::int64_t most) {
    const auto number = parseInteger(text);
    if (!number || *number < least || *number > most) {
        throw SettingError(
            fmt::format("expected a whole number from {} to {}, but found {}", least, most, quote(text)));
    }
    return *number;
}

double withDigits(double value, int digits) {
    return parseNumber(fmt::format("{:.{}g}", value, digits)).value_or(value);
}

std::size_t choiceValue(const std::string& text, const std::vector<std::string>& choices) {
    const auto chosen = std::ranges::find(choices, toLower(text));
    if (chosen == choices.end()) {
        throw SettingError(fmt::format("expected one of {}, but found {}", fmt::join(choices, ", "), quote(text)));
    }
    return chosen - choices.begin();
}

std::vector<double> listValue(const std::string& text) {
    constexpr double roundingSlack = 1e-9;  // So that rounding does not drop the last value of a range.
    constexpr std::size_t mostValues = 1'000'000;
    std::vector<double> values;
    for (const std::string_view item : split(text, ',')) {
        const auto parts = split(trim(item), ':');
        const bool geometric = parts.size() == 3 && parts[2].starts_with('x');
        const double from = numberValue(std::string(parts[0]));
        const double to = parts.size() > 1 ? numberValue(std::string(parts[1])) : from;
        const double step = parts.size() > 2 ? numberValue(std::string(parts[2].substr(geometric ? 1 : 0))) : 1;
        const double steps = (geometric ? std::log(to / from) / std::log(step) : (to - from) / step) + roundingSlack;
        if (parts.size() > 3 || !(steps >= 0 && steps + static_cast<double>(values.size()) < mostValues)) {
            throw SettingError(
                quote(item) +
                " is not a range of 1 to a million values; write FROM:TO, FROM:TO:STEP or FROM:TO:xFACTOR");
        }
        for (int i = 0; i <= steps; ++i) {
            // Fifteen digits, so that three steps of 0.1 are 0.3.
            values.push_back(
                numberValue(fmt::format("{:.15g}", geometric ? from * std::pow(step, i) : from + i * step)));
        }
    }
    return values;
}

}  // namespace tessera
