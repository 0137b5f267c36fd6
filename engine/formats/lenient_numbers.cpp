#include "engine/formats/lenient_numbers.h"

#include <fmt/format.h>

#include "engine/base/text.h"
#include "engine/base/value_text.h"

namespace tessera {
namespace {

bool hasDecimalComma(std::string_view word) {
    const auto comma = word.find_first_not_of("+-.0123456789");
    return comma > 0 && comma < word.size() - 1 && word[comma] == ',' && isDigit(word[comma + 1]);
}

}  // namespace

Lenient<double> leadingScalar(std::string_view word) {
    if (const auto whole = parseScalar(word)) {
        return {whole, {}};
    }
    constexpr std::size_t longestNumber = 100;
    std::string_view start =
        word.substr(0, std::min<std::size_t>(word.find_first_not_of("+-.0123456789eE?"), longestNumber));
    // The longest prefix that is a number, but not the mantissa of one that is out of range.
    const bool outOfRange = start.size() == word.size() && start.find_first_of("eE") + 1 < start.size() &&
                            start.find_first_of("eE") != std::string_view::npos;
    for (; !start.empty() && !outOfRange && !hasDecimalComma(word); start.remove_suffix(1)) {
        if (const auto number = parseScalar(start)) {
            const bool harmless = word.substr(start.size()).find_first_of("%#;,") == 0;
            return {number, harmless ? "" : fmt::format("{} is read as {}, as in CD++", quote(word), start)};
        }
    }
    return {};
}

std::string whyNotAScalar(std::string_view word) {
    if (word.empty()) {
        return "expected a value";
    }
    return hasDecimalComma(word) ? quote(word) + " has a comma in it; write decimals with a point"
                                 : "expected a number or '?', but found " + quote(word);
}

Lenient<Coordinates> leadingCoordinates(std::string_view text) {
    if (auto exact = parseCoordinates(text); exact || !text.starts_with('(') || !text.ends_with(')')) {
        return {std::move(exact), {}};
    }
    std::string cleaned = "(";
    for (std::string_view piece : split(text.substr(1, text.size() - 2), ',')) {
        piece = trim(piece);
        cleaned.append(piece.substr(0, piece.find_first_not_of("0123456789", 1))).append(",");
    }
    cleaned.back() = ')';
    return {parseCoordinates(cleaned), fmt::format("{} is read as {}, as in CD++", quote(text), cleaned)};
}

}  // namespace tessera
