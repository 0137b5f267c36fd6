#include "engine/base/value_text.h"

#include <array>
#include <charconv>

#include <fmt/format.h>

#include "engine/base/text.h"

namespace tessera {
namespace {

constexpr double largest = std::numeric_limits<double>::max();

/// The word for a value that has no digits, or nothing.
std::string_view specialName(double value) {
    if (std::isnan(value)) {
        return "?";
    }
    if (std::abs(value) >= largest) {
        return value > 0 ? "inf" : "-inf";
    }
    return {};
}

std::string shortNumber(double value, int digits) {
    const std::string_view name = specialName(value);
    return name.empty() ? fmt::format("{:.{}g}", value, digits) : std::string(name);
}

/// Writes what to_chars writes in fixed notation, in a third of the time. The digits end at `end`. Returns an empty
/// view if the value is too large or has too many decimals for this method.
std::string_view quickFixed(double value, int decimals, char* end) {
    constexpr std::array<std::uint64_t, 10> powers{1,       10,        100,        1000,        10'000,
                                                   100'000, 1'000'000, 10'000'000, 100'000'000, 1'000'000'000};
    constexpr double quickBelow = 1e9;  // With nine decimals, the digits still fit 64 bits.
    if (!(std::abs(value) < quickBelow) || decimals >= std::ssize(powers)) {
        return {};
    }
    // The value is a whole number over a power of two, so it is scaled and rounded to even exactly.
    const auto bits = std::bit_cast<std::uint64_t>(value);
    const int shift = std::min(1075 - static_cast<int>(bits >> 52 & 0x7FF), 120);
    const auto scaled = static_cast<unsigned __int128>((bits & 0xFFFFFFFFFFFFF) | 0x10000000000000) * powers[decimals];
    auto rest = static_cast<std::uint64_t>(
        (scaled + (static_cast<unsigned __int128>(1) << (shift - 1)) - 1 + (scaled >> shift & 1)) >> shift);
    char* start = end;
    for (int place = 0; rest > 0 || place <= decimals; ++place, rest /= 10) {
        if (place == decimals && decimals > 0) {
            *--start = '.';
        }
        *--start = static_cast<char>('0' + rest % 10);
    }
    if (std::signbit(value)) {
        *--start = '-';
    }
    return {start, end};
}

std::string tupleText(std::span<const double> elements, int digits) {
    std::string text = "[";
    for (const double element : elements) {
        text += (text.size() > 1 ? ", " : "") + shortNumber(element, digits);
    }
    return text + "]";
}

}  // namespace

std::optional<double> parseScalar(std::string_view text) {
    if (const auto number = parseNumber(text)) {
        return number;
    }
    const std::string lower = toLower(text);
    if (lower == "inf" || lower == "-inf") {
        return lower == "inf" ? largest : -largest;
    }
    return text == "?" ? std::optional(undefined) : std::nullopt;
}

std::optional<double> parseValue(std::string_view text, TuplePool& tuples) {
    if (!text.starts_with('[') || !text.ends_with(']')) {
        return parseScalar(text);
    }
    std::vector<double> elements;
    for (const std::string_view piece : split(text.substr(1, text.size() - 2), ',')) {
        const auto element = parseScalar(trim(piece));
        if (!element) {
            return std::nullopt;
        }
        elements.push_back(*element);
    }
    return tuples.add(elements);
}

void appendValue(std::string& text, double value, const TuplePool& tuples, NumberFormat format) {
    if (isTuple(value)) {
        constexpr int tupleDigits = 6;
        text += tupleText(tuples.elements(value), tupleDigits);
        return;
    }
    constexpr int mostDecimals = 80;
    std::array<char, 400> buffer;  // 309 digits before the point, and the decimals
    std::string_view digits = quickFixed(value, format.decimals, buffer.end());
    digits = digits.empty() ? specialName(value) : digits;
    if (digits.empty()) {
        const auto written = std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::fixed,
                                           std::min(format.decimals, mostDecimals));
        digits = {buffer.data(), written.ptr};
    }
    if (const auto width = static_cast<std::size_t>(format.width); digits.size() < width) {
        text.append(width - digits.size(), ' ');
    }
    text += digits;
}

std::string describeValue(double value, const TuplePool& tuples, int digits) {
    return isTuple(value) ? tupleText(tuples.elements(value), digits) : shortNumber(value, digits);
}

}  // namespace tessera
