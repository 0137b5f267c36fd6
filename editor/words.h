#pragma once

#include <span>

#include "editor/assistant.h"
#include "engine/model/reading/keys.h"

// How completion, help and renaming look at the words of a line. Positions are in bytes.
namespace tessera::editor {

bool isNamePart(char c);
/// Where the name that ends at `end` starts.
std::size_t nameStart(std::string_view text, std::size_t end);
bool opensMacro(std::string_view before);
/// The name before the dot that ends `before`, if there is one.
std::string_view tableBefore(std::string_view before);

/// findKey() and findSymbol() return null if there is no match.
const model::KeyHelp* findKey(std::string_view key, std::span<const model::KeyHelp> keys = model::keyHelp());
const language::Symbol* findSymbol(const Symbols& symbols, language::Symbol::Kind kind, std::string_view name);

/// Where a word stands in an entry that starts on its line.
struct Place {
    /// The entry's key, in lower case. It is empty if no entry starts before the word.
    std::string key;
    /// What stands between the key's colon and the word.
    std::string_view since;

    [[nodiscard]] bool hasKey(std::string_view keys) const;
    [[nodiscard]] bool isFirstWord() const;
    [[nodiscard]] bool isWithin(char opening, char closing) const;
};

/// The place of a word, given `before`, the line up to that word.
Place placeAfter(std::string_view before);

}  // namespace tessera::editor
