#include "app/cli/option_values.h"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/text.h"

namespace tessera::cli {

Time timeValue(const std::string& text) {
    const auto time = parseTime(text);
    if (!time) {
        throw UsageError(fmt::format("{} is not a time; {}", quote(text), timeSyntax));
    }
    return *time;
}

double nonNegativeValue(const std::string& text) {
    const auto number = parseNumber(text);
    if (!number || *number < 0) {
        throw UsageError("expected a number, 0 or more, but found " + quote(text));
    }
    return *number;
}

std::int64_t integerValue(const std::string& text, std::int64_t least, std::int64_t most) {
    const auto number = parseInteger(text);
    if (!number || *number < least || *number > most) {
        throw UsageError(fmt::format("expected a whole number from {} to {}, but found {}", least, most, quote(text)));
    }
    return *number;
}

std::size_t choiceValue(const std::string& text, const std::vector<std::string>& choices) {
    const auto chosen = std::ranges::find(choices, toLower(text));
    if (chosen == choices.end()) {
        throw UsageError(fmt::format("expected one of {}, but found {}", fmt::join(choices, ", "), quote(text)));
    }
    return chosen - choices.begin();
}

}  // namespace tessera::cli
