#include "engine/model/reading/key_reader.h"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/text.h"
#include "engine/base/value.h"
#include "engine/formats/lenient_numbers.h"

namespace tessera::model {

std::optional<double> readScalar(const language::Word& word, const language::Reporter& reporter) {
    const Lenient<double> read = leadingScalar(word.text);
    if (!read.value) {
        reporter.error(word.span, whyNotAScalar(word.text));
    } else if (!read.warning.empty()) {
        reporter.warning(word.span, read.warning);
    }
    return read.value;
}

std::optional<language::Word> KeyReader::word(std::string_view key) const {
    const auto words = language::joinBracketed(section_.words(key));
    for (const language::Entry& entry : section_.entries) {
        // Macros may well repeat a key with the same value.
        const auto own = entry.key.text == toLower(key) ? language::joinBracketed(entry.words) : decltype(words)();
        if (!own.empty() && own.front().text != words.front().text) {
            reporter_.warning(entry.key.span,
                              fmt::format("[{}] already has {} : {}, so this one is ignored, as in CD++",
                                          section_.name.text, key, words.front().text));
        }
    }
    return words.empty() ? std::nullopt : std::optional(words.front());
}

std::optional<double> KeyReader::number(std::string_view key) const {
    const auto found = word(key);
    if (found && std::isnan(leadingScalar(found->text).value.value_or(undefined))) {
        reporter_.error(found->span, fmt::format("{} must be a number, not {}", key, quote(found->text)));
        return std::nullopt;
    }
    return found ? readScalar(*found, reporter_) : std::nullopt;
}

std::optional<Time> KeyReader::time(std::string_view key) const {
    const auto found = word(key);
    const auto time = found ? parseTime(found->text) : std::nullopt;
    if (found && !time) {
        reporter_.error(found->span, fmt::format("{} is not a time; {}", quote(found->text), timeSyntax));
    }
    return time;
}

std::optional<std::size_t> KeyReader::choice(std::string_view key, const std::vector<std::string>& choices) const {
    const auto found = word(key);
    if (!found) {
        return std::nullopt;
    }
    const auto chosen = std::ranges::find(choices, found->text);
    if (chosen == choices.end()) {
        reporter_.error(found->span,
                        fmt::format("{} is one of {}, not {}", key, fmt::join(choices, ", "), quote(found->text)));
        return std::nullopt;
    }
    return chosen - choices.begin();
}

std::vector<language::Word> KeyReader::names(std::string_view key) const {
    std::vector<language::Word> words = section_.words(key);
    std::set<std::string> seen;
    std::erase_if(words, [&](const language::Word& word) { return !seen.insert(word.text).second; });
    return words;
}

void KeyReader::require(std::string_view key, std::string_view purpose) const {
    if (section_.words(key).empty()) {
        reporter_.error(section_.name.span, fmt::format("[{}] needs '{}': {}", section_.name.text, key, purpose));
    }
}

void KeyReader::checkKeys(std::span<const std::string_view> known) const {
    const std::vector<std::string> spellings(known.begin(), known.end());
    std::set<std::string> accepted;
    for (const std::string_view key : known) {
        accepted.insert(toLower(key));
    }
    for (const language::Entry& entry : section_.entries) {
        // A key behind a '#' was commented out on purpose.
        if (!entry.key.text.starts_with('#') && accepted.insert(entry.key.text).second) {
            reporter_.warning(entry.key.span,
                              fmt::format("the key {} means nothing here and is ignored{}", quote(entry.key.text),
                                          suggestion(entry.key.text, spellings)));
        }
    }
}

}  // namespace tessera::model
