#include "engine/base/text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

namespace tessera {
namespace {

char lower(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

template <typename Number>
std::optional<Number> parseWhole(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    Number number{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc() || end != text.data() + text.size()) {
        return std::nullopt;
    }
    return number;
}

/// Insertions, deletions, substitutions and swaps of neighbouring letters each count one.
std::size_t editDistance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> older(b.size() + 1);
    std::vector<std::size_t> old(b.size() + 1);
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        older.swap(old);
        old.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = std::min(row[j], older[j - 2] + 1);
            }
        }
    }
    return row.back();
}

}  // namespace

bool isAscii(std::string_view text) {
    // The loop has no early exit, so that it is vectorized.
    return std::accumulate(text.begin(), text.end(), char{0},
                           [](char all, char c) { return static_cast<char>(all | (c & 0x80)); }) == 0;
}

std::string toLower(std::string_view text) {
    std::string result(text);
    std::ranges::transform(result, result.begin(), lower);
    return result;
}

bool startsWithIgnoringCase(std::string_view text, std::string_view lowerCasePrefix) {
    return std::ranges::equal(text.substr(0, lowerCasePrefix.size()), lowerCasePrefix, {}, lower);
}

std::string_view trim(std::string_view text) {
    while (!text.empty() && isSpace(text.front())) {
        text.remove_prefix(1);
    }
    while (!text.empty() && isSpace(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> pieces;
    for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
        pieces.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    pieces.push_back(text);
    return pieces;
}

std::vector<std::string_view> splitWords(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> words;
    std::size_t begin = 0;
    for (std::size_t i = 0; i <= text.size(); ++i) {
        if (i == text.size() || isSpace(text[i]) || separators.find(text[i]) != std::string_view::npos) {
            if (i > begin) {
                words.push_back(text.substr(begin, i - begin));
            }
            begin = i + 1;
        }
    }
    return words;
}

std::size_t quotedLength(std::string_view text) {
    const std::size_t close = text.starts_with('"') ? text.find_first_of("\"\n", 1) : std::string_view::npos;
    const bool closed = close != std::string_view::npos && text[close] == '"';
    return closed && (close + 1 == text.size() || isSpace(text[close + 1]) || text[close + 1] == '%') ? close + 1 : 0;
}

std::size_t commentStart(std::string_view line) {
    std::size_t at = 0;
    while (at < line.size() && line[at] != '%') {
        at += std::max<std::size_t>(1, at > 0 && isSpace(line[at - 1]) ? quotedLength(line.substr(at)) : 0);
    }
    return at;
}

std::optional<double> parseNumber(std::string_view text) {
    const auto number = parseWhole<double>(text);
    return number && std::isfinite(*number) ? number : std::nullopt;
}

std::optional<std::int64_t> parseInteger(std::string_view text) {
    return parseWhole<std::int64_t>(text);
}

std::string quote(std::string_view text) {
    constexpr std::size_t longest = 60;
    std::string result = std::string(1, '\'').append(text.substr(0, longest));
    std::ranges::replace_if(result, [](unsigned char c) { return c < ' '; }, ' ');
    return result + (text.size() > longest ? "...'" : "'");
}

std::string suggestion(std::string_view word, const std::vector<std::string>& candidates) {
    constexpr std::size_t mostEdits = 3;
    constexpr std::size_t lettersPerEdit = 3;
    constexpr std::size_t longestWord = 100;
    const std::string wanted = toLower(word);
    std::size_t bestDistance = std::min<std::size_t>(mostEdits, (wanted.size() + 1) / lettersPerEdit) + 1;
    const std::string* best = nullptr;
    for (const std::string& candidate : candidates) {
        if (wanted.size() > longestWord || candidate.size() > wanted.size() + mostEdits) {
            continue;
        }
        if (const auto distance = editDistance(wanted, toLower(candidate)); distance < bestDistance) {
            bestDistance = distance;
            best = &candidate;
        }
    }
    return best != nullptr ? "; did you mean " + quote(*best) + "?" : "";
}

int characterCount(std::string_view text) {
    return static_cast<int>(std::ranges::count_if(text, startsCharacter));
}

std::string_view characterRange(std::string_view text, std::size_t first, std::size_t count) {
    const auto skip = [&](std::size_t at, std::size_t characters) {
        for (; at < text.size() && characters > 0; --characters) {
            do {
                ++at;
            } while (at < text.size() && !startsCharacter(text[at]));
        }
        return at;
    };
    const std::size_t begin = skip(0, first);
    return text.substr(begin, skip(begin, count) - begin);
}

}  // namespace tessera
