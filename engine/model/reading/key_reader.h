#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/base/time.h"
#include "engine/language/sections.h"

namespace tessera::model {

/// The number or `?` that a word starts with. What is wrong with it is reported.
std::optional<double> readScalar(const language::Word& word, const language::Reporter& reporter);

/// Reads a section's keys as numbers, times, choices or names.
/// A key that is absent gives nothing; a bad value is reported and gives nothing.
class KeyReader {
public:
    KeyReader(const language::Section& section, const language::Reporter& reporter)
        : section_(section), reporter_(reporter) {}

    /// The first word of a key, as CD++ takes it, with brackets joined.
    [[nodiscard]] std::optional<language::Word> word(std::string_view key) const;
    [[nodiscard]] std::optional<double> number(std::string_view key) const;
    [[nodiscard]] std::optional<Time> time(std::string_view key) const;
    /// The position of the key's word among `choices`.
    [[nodiscard]] std::optional<std::size_t> choice(std::string_view key,
                                                    const std::vector<std::string>& choices) const;
    /// The distinct words of a key that lists names.
    [[nodiscard]] std::vector<language::Word> names(std::string_view key) const;

    /// Reports the key if it is absent.
    void require(std::string_view key, std::string_view purpose) const;
    /// Warns of every key that is not among `known`.
    void checkKeys(std::span<const std::string_view> known) const;

private:
    const language::Section& section_;
    const language::Reporter& reporter_;
};

}  // namespace tessera::model
