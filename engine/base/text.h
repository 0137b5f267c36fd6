#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Text helpers. None of them depends on the locale.
namespace tessera {

constexpr bool isSpace(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

constexpr bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

/// True for letters, the underscore and any byte beyond ASCII.
constexpr bool isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || static_cast<unsigned char>(c) >= 0x80;
}

/// Whether a byte of UTF-8 text is the first of its character.
constexpr bool startsCharacter(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80;
}

int characterCount(std::string_view text);
bool isAscii(std::string_view text);
std::string toLower(std::string_view text);
bool startsWithIgnoringCase(std::string_view text, std::string_view lowerCasePrefix);
std::string_view trim(std::string_view text);
/// `count` characters of UTF-8 text from the one at `first`, or as many as there are.
std::string_view characterRange(std::string_view text, std::size_t first, std::size_t count);

/// The pieces between separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);
/// The runs of characters that are neither white space nor in `separators`.
std::vector<std::string_view> splitWords(std::string_view text, std::string_view separators = {});

/// The length of the `"text"` at the start of `text`, with its quotes, if it closes at the end of a word on the same
/// line. Otherwise 0.
std::size_t quotedLength(std::string_view text);
/// The position of the `%` that starts the comment in a model's line, or the line's size if there is no comment.
std::size_t commentStart(std::string_view line);

/// Parses a finite decimal number that fills the whole of `text`.
std::optional<double> parseNumber(std::string_view text);
std::optional<std::int64_t> parseInteger(std::string_view text);

/// `text` in quotes, shortened if it is long.
std::string quote(std::string_view text);

/// "; did you mean 'x'?" for the candidate that `word` is likely a misspelling of, or nothing.
std::string suggestion(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace tessera
